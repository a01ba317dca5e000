#pragma once

#include "host/engine/context.hpp"
#include "host/models/procurement/parameters.hpp"
#include "kernels/procurement/auctioneer.hpp"

namespace skybid::procurement {

class Clearing;

struct Rule {
    Method method = Method::count;  ///< As it is here, for a scheme that only the host can run.
    bool is_optimum = false;
    bool hires_repeatedly = false;  ///< Trac without the XOR constraint.

    [[nodiscard]] bool pays() const { return !is_optimum && !hires_repeatedly && names_payments(method); }

    /// Over several slots, `optimal` is a bound on the offers that `ptero` saw, and has no outcome.
    [[nodiscard]] bool is_bound(int slots) const { return is_optimum && slots > 1; }
};

using SchemeEntry = SchemeEntryOf<Rule, Market, std::vector<Award>>;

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

}  // namespace skybid::procurement
