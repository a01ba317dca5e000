#pragma once

#include <utility>

#include "host/engine/schemes.hpp"
#include "host/matching/assignment.hpp"
#include "host/matching/deferred_acceptance.hpp"
#include "host/models/mission_planning/survey.hpp"

namespace skybid::mission_planning {

using UserSchemes = std::vector<Declared<Scheme>>;

/// What one scheme makes of a community.
struct Decision {
    Variant variant = Variant::joint;
    Prospects prospects;
    std::vector<Mission> missions;              ///< By UAV. Only a user's scheme brings its own plans.
    std::vector<std::pair<int, int>> blocking;  ///< UAVs and areas.
    int areas = 0;

    [[nodiscard]] const Prospect& prospect(int uav, int area) const { return prospects[uav * areas + area]; }
};

/// Pairs UAVs with areas under any scheme, with workspaces that last from one market to the next.
class Matcher {
  public:
    explicit Matcher(const UserSchemes& user_schemes) : user_schemes_(user_schemes) {}

    [[nodiscard]] static std::vector<SchemeInfo> describe(const UserSchemes& user_schemes);

    /// Valid until the next call. An infeasible outcome of a user's scheme throws.
    [[nodiscard]] const Decision& decide(int scheme, Survey& survey);

  private:
    Preferences preferences(int uavs);
    void assign_optimally(int uavs);
    void decide_by_user(const Declared<Scheme>& scheme, const Survey& survey);

    const UserSchemes& user_schemes_;
    Decision decision_;
    std::vector<int> uav_of_;  ///< For each area.
    std::vector<double> of_area_;
    std::vector<double> of_uav_;
    std::vector<double> held_;
    DeferredAcceptance deferred_;
    Assignment assignment_;
};

}  // namespace skybid::mission_planning
