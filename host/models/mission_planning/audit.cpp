#include "host/models/mission_planning/audit.hpp"

#include "host/base/format.hpp"

namespace skybid::mission_planning {
namespace {

enum class Property { feasibility, stability };

}  // namespace

std::vector<PropertyInfo> declared_properties() {
    return {{"feasibility", "plans", "of its scale over"}, {"stability", "", "blocking pairs"}};
}

void audit_scheme(Matcher& matcher, int scheme, Survey& survey, Findings& findings, int slot) {
    Finding& feasible = findings.test(slot, Property::feasibility);
    try {
        const Decision& decision = matcher.decide(scheme, survey);
        for (int pair = 0; pair < count_of(decision.prospects); ++pair) {
            if (const Prospect& prospect = decision.prospects[pair]; prospect.appraisal) {
                const Breach breach = prospect.breach.value_or(Breach{});
                feasible.check(prospect.breach.has_value(), static_cast<float>(min(breach.excess, 1e30)), [&] {
                    return fmt::format("the plan of UAV {} over area {} breaks the constraint {}.",
                                       pair / decision.areas, pair % decision.areas, breach.constraint);
                });
            }
        }
        findings.test(slot, Property::stability).at_most(count_of(decision.blocking), 0, [&] {
            return fmt::format("UAV {} and area {} would both rather have each other; the market has {}.",
                               decision.blocking[0].first, decision.blocking[0].second,
                               counted(count_of(decision.blocking), "blocking pair"));
        });
    } catch (const Infeasible& outcome) {
        feasible.check_flaw(outcome.flaw);
    }
}

}  // namespace skybid::mission_planning
