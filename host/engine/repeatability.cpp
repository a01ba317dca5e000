#include "host/engine/repeatability.hpp"

#include "host/engine/scheme_error.hpp"

namespace skybid {
namespace {

std::string decision_text(Batch& batch, int index, int slot) {
    try {
        return to_json(batch.outcome(index, slot));
    } catch (const Infeasible& infeasible) {
        return infeasible.flaw;
    }
}

bool decides_alike(Batch& batch, int index, int slot, int times) {
    const std::string first = decision_text(batch, index, slot);
    for (int time = 1; time < times; ++time) {
        if (decision_text(batch, index, slot) != first) {
            return false;
        }
    }
    return true;
}

/// Of each property, how often it is broken and how badly.
std::vector<std::pair<int, double>> violations_of(const Findings& findings, int slot, const ModelInfo& info) {
    std::vector<std::pair<int, double>> violations;
    for (int property = 0; property < count_of(info.properties); ++property) {
        if (const Finding& found = findings.at(slot, property); found.violations > 0) {
            violations.emplace_back(found.violations, found.worst);
        }
    }
    return violations;
}

}  // namespace

void refuse_own_chance(const SchemeInfo& scheme) {
    const char* source = scheme.external                    ? "\"random\" in its greeting"
                         : scheme.fingerprint.needs_version ? "market.rng or market.random"
                                                            : "Turn::uniform";
    reject(
        "the scheme {} decides one market in two ways, so an audit cannot tell what a lie changes; take its chance "
        "from "
        "{}, and keep its memory in the trial's state",
        scheme.name, source);
}

void audit_repeatably(Batch& batch, int index, const ModelInfo& info, const std::vector<int>& schemes,
                      Findings& findings) {
    std::optional<Findings> replayed;
    const Findings blank = findings;
    batch.audit(index, findings);
    for (int slot = 0; slot < count_of(schemes); ++slot) {
        const SchemeInfo& scheme = info.schemes[schemes[slot]];
        if (scheme.origin != Origin::user) {
            continue;
        }
        const auto violations = violations_of(findings, slot, info);
        if (!violations.empty() && !replayed) {
            batch.audit(index, replayed.emplace(blank));
        }
        const bool comes_again = violations.empty() || violations_of(*replayed, slot, info) == violations;
        if (!comes_again || !decides_alike(batch, index, slot, violations.empty() ? 2 : 4)) {
            refuse_own_chance(scheme);
        }
    }
}

}  // namespace skybid
