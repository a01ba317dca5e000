#include <algorithm>

#include "host/base/format.hpp"
#include "host/engine/blocking.hpp"
#include "host/models/mission_planning/schemes.hpp"

namespace skybid::mission_planning {
namespace {

enum class Property { feasibility, stability };

std::vector<Names> outcomes_of_blocking(const Decision& decision) {
    const auto [uav, area] = decision.blocking[0];
    const auto found = std::find(decision.uav_of.begin(), decision.uav_of.end(), uav);
    const int served = found == decision.uav_of.end() ? none : static_cast<int>(found - decision.uav_of.begin());
    const int rival = decision.uav_of[area];
    const Appraisal& together = decision.prospect(uav, area).appraisal;
    return blocking_outcomes(
        {partner_name("UAV", uav), "its profit", partner_name("area", served),
         served == none ? 0 : decision.prospect(uav, served).appraisal.uav_profit_coins, together.uav_profit_coins},
        {partner_name("Area", area), "its cost, the lower the better", partner_name("UAV", rival),
         rival == none ? undefined : decision.prospect(rival, area).appraisal.area_cost, together.area_cost});
}

void audit_scheme(Clearing& clearing, Findings& findings, int slot) {
    Finding& feasible = findings.test(slot, Property::feasibility);
    try {
        const Decision& decision = clearing.decide(clearing.context.scheme(slot));
        for (int pair = 0; pair < count_of(decision.prospects); ++pair) {
            if (decision.prospects[pair].has_plan()) {
                const Breach breach = decision.breaches[pair].value_or(Breach{});
                feasible.check(decision.breaches[pair].has_value(), static_cast<float>(min(breach.excess, 1e30)), [&] {
                    return fmt::format("the plan of UAV {} over area {} breaks the constraint {}.",
                                       pair / decision.areas, pair % decision.areas, breach.constraint);
                });
            }
        }
        findings.test(slot, Property::stability).at_most(count_of(decision.blocking), 0, [&] {
            return Explanation{fmt::format("UAV {} and area {} would both rather have each other; the market has {}.",
                                           decision.blocking[0].first, decision.blocking[0].second,
                                           counted(count_of(decision.blocking), "blocking pair")),
                               outcomes_of_blocking(decision)};
        });
    } catch (const Infeasible& outcome) {
        feasible.check_flaw(outcome.flaw);
    }
}

}  // namespace

std::vector<PropertyInfo> declared_properties() {
    return {{"feasibility", "plans", "of its scale over"}, {"stability", "", "blocking pairs"}};
}

void audit(Clearing& clearing, Findings& findings) {
    clearing.survey.open(clearing.survey.community(), Checking::on);
    for (int slot = 0; slot < clearing.context.scheme_count(); ++slot) {
        audit_scheme(clearing, findings, slot);
    }
}

}  // namespace skybid::mission_planning
