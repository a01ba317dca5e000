#pragma once

#include "host/models/bargaining/model.hpp"
#include "host/models/double_auction/model.hpp"
#include "host/models/mission_planning/model.hpp"
#include "host/models/procurement/model.hpp"
#include "host/models/stackelberg/model.hpp"

namespace skybid {

/// Users' schemes, for each model.
struct Additions {
    std::vector<Declared<double_auction::Scheme>> double_auction;
    std::vector<Declared<stackelberg::Scheme>> stackelberg;
    std::vector<Declared<procurement::Scheme>> procurement;
    std::vector<Declared<bargaining::Scheme>> bargaining;
    std::vector<Declared<mission_planning::Scheme>> mission_planning;
};

/// The one list of models.
[[nodiscard]] inline Models all_models(const Additions& additions = {}) {
    return {double_auction::make_model(additions.double_auction), stackelberg::make_model(additions.stackelberg),
            procurement::make_model(additions.procurement), bargaining::make_model(additions.bargaining),
            mission_planning::make_model(additions.mission_planning)};
}

}  // namespace skybid
