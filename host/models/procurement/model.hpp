#pragma once

#include "host/engine/context.hpp"
#include "host/models/procurement/parameters.hpp"
#include "skybid/procurement.hpp"

namespace skybid::procurement {

class Clearing;
class SlotAuction;
struct Round;

struct Rule {
    void (*clear)(SlotAuction&, const Round&) = nullptr;
    bool pays = true;
    bool is_optimum = false;
};

using SchemeEntry = SchemeEntryOf<Rule, Scheme>;

using Context = ContextOf<Parameters, SchemeEntry>;

[[nodiscard]] std::shared_ptr<const Model> make_model(const UserSchemes& user_schemes);

[[nodiscard]] std::vector<SchemeEntry> declared_schemes();
[[nodiscard]] std::vector<Quantity> declared_metrics();
[[nodiscard]] std::vector<Quantity> declared_series();
[[nodiscard]] std::vector<PropertyInfo> declared_properties();

void measure(Clearing& clearing, Row row);
void audit(Clearing& clearing, Findings& findings);
[[nodiscard]] Node outcome(Clearing& clearing, int slot);
[[nodiscard]] std::vector<Plot> pictures(Clearing& clearing, int slot);

}  // namespace skybid::procurement
