#pragma once

#include "host/models/procurement/simulation.hpp"

namespace skybid::procurement {

enum class Property {
    feasibility,
    individual_rationality,
    truthfulness,
    truthfulness_across_slots,
    below_cloud,
    reachable_offered,
    lower_bound,
    optimality,
    view_privacy,
    location_privacy
};

[[nodiscard]] std::vector<PropertyInfo> declared_properties();

/// From the service points alone, sharing no code with Casa.
void audit_feasibility(const Cleared& cleared, Finding& finding);

/// Starts from honest bids, whatever the market's file reports.
void audit_market(const Setup& setup, const Replayer& replay, Community community, Findings& findings);

}  // namespace skybid::procurement
