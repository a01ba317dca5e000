#pragma once

#include <array>
#include <memory>
#include <optional>

#include "host/models/mission_planning/community.hpp"
#include "host/models/mission_planning/constraints.hpp"
#include "host/models/mission_planning/plan.hpp"
#include "host/models/mission_planning/planner.hpp"

namespace skybid::mission_planning {

/// What planning found for one pair. The plans themselves are not kept: there may be many, and each can be made again.
struct Prospect {
    std::optional<Appraisal> appraisal;
    std::optional<Breach> breach;  ///< Only if the plan was checked.
};

/// At [uav * areas + area].
using Prospects = std::vector<Prospect>;

enum class Checking { off, on };

/// Plans all pairs of a community, on every core that is free, and each variant once.
class Survey {
  public:
    Survey(const Parameters& parameters, InstructionSet instructions, const StopFlag* stop);
    ~Survey();
    Survey(const Survey&) = delete;
    Survey& operator=(const Survey&) = delete;

    void open(const Community& community, Checking checking);

    [[nodiscard]] const Prospects& prospects(Variant variant);

    /// This thread's own.
    [[nodiscard]] Planner& planner();

    [[nodiscard]] const Community& community() const { return *community_; }
    [[nodiscard]] const Physics& physics() const { return physics_; }

  private:
    struct Planners;

    Physics physics_;
    std::unique_ptr<Planners> planners_;
    const Community* community_ = nullptr;
    Checking checking_ = Checking::off;
    std::array<Prospects, variant_count> prospects_;
};

}  // namespace skybid::mission_planning
