#pragma once

#include "host/engine/context.hpp"
#include "host/models/mission_planning/parameters.hpp"
#include "kernels/mission_planning/clear.hpp"

namespace skybid::mission_planning {

class Clearing;

enum class Algorithm { ours, alternating };

struct Rule {
    Variant variant = Variant::joint;
    Pairing pairing = Pairing::stable;
    Algorithm algorithm = Algorithm::ours;
};

using SchemeEntry = SchemeEntryOf<Rule, Market, std::vector<Mission>>;

using Context = ContextOf<Parameters, SchemeEntry>;

[[nodiscard]] inline bool is_planned_by_kernels(const Parameters& parameters, Rule rule) {
    return rule.algorithm == Algorithm::ours && !parameters.ends_with_least_flight(rule.variant);
}

[[nodiscard]] inline bool is_scored_by_kernels(const Parameters& parameters, const SchemeEntry& scheme) {
    return !scheme.is_users() && is_planned_by_kernels(parameters, scheme.rule);
}

[[nodiscard]] std::shared_ptr<const Model> make_model(const UserSchemes& user_schemes);

[[nodiscard]] std::vector<SchemeEntry> declared_schemes();
[[nodiscard]] std::vector<SchemeEntry> with_users_schemes(std::vector<SchemeEntry> table, const UserSchemes& added);
[[nodiscard]] std::vector<Quantity> declared_metrics();
[[nodiscard]] std::vector<PropertyInfo> declared_properties();

void measure(Clearing& clearing, Row row);
void audit(Clearing& clearing, Findings& findings);
[[nodiscard]] Node outcome(Clearing& clearing, int slot);
[[nodiscard]] std::vector<Plot> pictures(Clearing& clearing, int slot);

}  // namespace skybid::mission_planning
