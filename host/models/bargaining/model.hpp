#pragma once

#include "host/engine/context.hpp"
#include "host/models/bargaining/parameters.hpp"
#include "kernels/bargaining/slot.hpp"
#include "skybid/bargaining.hpp"

namespace skybid::bargaining {

class Clearing;

using SchemeEntry = SchemeEntryOf<Rule, full::Market, full::Decision>;

using Context = ContextOf<Parameters, SchemeEntry>;

[[nodiscard]] std::shared_ptr<const Model> make_model(const UserSchemes& user_schemes);

[[nodiscard]] std::vector<SchemeEntry> declared_schemes();
[[nodiscard]] std::vector<SchemeEntry> with_users_schemes(std::vector<SchemeEntry> table, const UserSchemes& added);
[[nodiscard]] std::vector<Quantity> declared_metrics();
[[nodiscard]] std::vector<Quantity> declared_series();
[[nodiscard]] std::vector<PropertyInfo> declared_properties();

void audit(Clearing& clearing, Findings& findings);
[[nodiscard]] Node outcome(Clearing& clearing, int slot);
[[nodiscard]] std::vector<Plot> pictures(Clearing& clearing, int slot);
[[nodiscard]] std::unique_ptr<Episodes> make_episodes(const Context& context, const Field& settings, int count);

}  // namespace skybid::bargaining
