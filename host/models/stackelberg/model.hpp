#pragma once

#include "host/engine/context.hpp"
#include "host/models/stackelberg/parameters.hpp"
#include "kernels/stackelberg/matchmaker.hpp"

namespace skybid::stackelberg {

class Clearing;

struct Rule {
    Method method = Method::count;

    [[nodiscard]] Prices prices() const { return prices_of(method); }
};

using SchemeEntry = SchemeEntryOf<Rule, full::Market, full::Decision>;

using Context = ContextOf<Parameters, SchemeEntry>;

[[nodiscard]] std::shared_ptr<const Model> make_model(const UserSchemes& user_schemes);

[[nodiscard]] std::vector<SchemeEntry> declared_schemes();
[[nodiscard]] std::vector<SchemeEntry> with_users_schemes(std::vector<SchemeEntry> table, const UserSchemes& added);
[[nodiscard]] std::vector<Quantity> declared_metrics();
[[nodiscard]] std::vector<Quantity> declared_series();
[[nodiscard]] std::vector<PropertyInfo> declared_properties();

void measure(Clearing& clearing, Row row);
void audit(Clearing& clearing, Findings& findings);
[[nodiscard]] Node outcome(Clearing& clearing, int slot);
[[nodiscard]] std::vector<Plot> pictures(Clearing& clearing, int slot);

/// UAVs sign their prices for each cluster, and users what they would buy from each UAV; the UAVs mine and audit each
/// block.
[[nodiscard]] std::shared_ptr<ledger::Contract> make_contract(const Context& context);

}  // namespace skybid::stackelberg
