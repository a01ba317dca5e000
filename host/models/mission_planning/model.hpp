#pragma once

#include "host/engine/context.hpp"
#include "host/models/mission_planning/parameters.hpp"
#include "host/models/mission_planning/problem.hpp"
#include "skybid/mission_planning.hpp"

namespace skybid::mission_planning {

class Clearing;

struct Rule {
    Variant variant = Variant::joint;
    bool stable = false;
};

using SchemeEntry = SchemeEntryOf<Rule, Scheme>;

using Context = ContextOf<Parameters, SchemeEntry>;

[[nodiscard]] std::shared_ptr<const Model> make_model(const UserSchemes& user_schemes);

[[nodiscard]] std::vector<SchemeEntry> declared_schemes();
[[nodiscard]] std::vector<Quantity> declared_metrics();
[[nodiscard]] std::vector<PropertyInfo> declared_properties();

void measure(Clearing& clearing, Row row);
void audit(Clearing& clearing, Findings& findings);
[[nodiscard]] Node outcome(Clearing& clearing, int slot);
[[nodiscard]] std::vector<Plot> pictures(Clearing& clearing, int slot);

}  // namespace skybid::mission_planning
