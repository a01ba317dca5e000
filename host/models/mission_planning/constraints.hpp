#pragma once

#include <optional>
#include <string>

#include "skybid/mission_planning.hpp"

namespace skybid::mission_planning {

struct Breach {
    std::string constraint;
    double excess;  ///< As a share of that constraint's scale.
};

/// The constraint that a plan breaks most, if it breaks one. This shares no code with the planner.
[[nodiscard]] std::optional<Breach> worst_breach(const Physics& physics, const Uav& uav, const Area& area,
                                                 const Plan& plan);

}  // namespace skybid::mission_planning
