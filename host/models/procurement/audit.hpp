#pragma once

#include "host/models/procurement/schemes.hpp"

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
    location_privacy,
    dual_feasibility,
    approximation_bound,
    competitive_bound
};

/// From the service points alone, sharing no code with Casa.
void audit_feasibility(const Cleared& cleared, Finding& finding);

void audit_lies_in_slot(SlotAuction& auction, const SchemeEntry& scheme, const Cleared& honest_slot, Finding& finding);
void audit_lies_across_slots(const Context& context, const Community& community, int index, const SchemeEntry& scheme,
                             Finding& finding);

}  // namespace skybid::procurement
