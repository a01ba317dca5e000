#pragma once

#include <map>
#include <optional>

#include "host/engine/per_thread.hpp"
#include "host/models/mission_planning/constraints.hpp"
#include "host/models/mission_planning/model.hpp"
#include "host/models/mission_planning/planner.hpp"

namespace skybid::mission_planning {

enum class Checking { off, on };

/// The host's knowledge of one community's plans. It takes what the kernels have found, and plans the rest, once, on
/// every core that is free.
class Survey {
  public:
    /// At [uav * areas + area].
    struct Pairs {
        std::vector<Prospect> prospects;
        std::vector<std::optional<Breach>> breaches;  ///< Found only while checking.
    };

    Survey(const Parameters& parameters, const StopFlag* stop) : parameters_(parameters), stop_(stop) {}

    void open(const Community& community, Checking checking);

    [[nodiscard]] const Pairs& pairs(Rule rule);

    /// Empty if the pair has none.
    [[nodiscard]] std::optional<Plan> plan(int uav, int area, Rule rule);

    [[nodiscard]] const Community& community() const { return community_; }
    [[nodiscard]] std::span<const Uav> uavs() const {
        return {community_.uavs, community_.uavs + community_.sizes.uavs};
    }
    [[nodiscard]] std::span<const Area> areas() const { return areas_; }
    [[nodiscard]] const Physics& physics() const { return parameters_.search.physics; }

  private:
    const Parameters& parameters_;
    const StopFlag* stop_;
    PerThread<Planner> planners_;
    Community community_{};
    std::vector<Area> areas_;
    Checking checking_ = Checking::off;
    std::map<std::pair<Variant, Algorithm>, Pairs> found_;
};

}  // namespace skybid::mission_planning
