#include "host/models/catalogue.hpp"

#include "host/models/bargaining/model.hpp"
#include "host/models/double_auction/model.hpp"
#include "host/models/mission_planning/model.hpp"
#include "host/models/procurement/model.hpp"
#include "host/models/stackelberg/model.hpp"

namespace skybid {

Models all_models(const UserSchemes& user_schemes) {
    return {double_auction::make_model(user_schemes), stackelberg::make_model(user_schemes),
            procurement::make_model(user_schemes), bargaining::make_model(user_schemes),
            mission_planning::make_model(user_schemes)};
}

}  // namespace skybid
