#include "host/engine/matcher.hpp"

#include <fmt/core.h>

#include "host/base/numbers.hpp"
#include "kernels/core/vectorised.hpp"
#include "kernels/matching/assignment.hpp"

namespace skybid {

std::span<const int> Matcher::assign(std::span<const double> weights, int rows, int columns) {
    SKYBID_EXPECT(std::ssize(weights) == i64{rows} * columns);
    const auto assignment = scratch_.lay_out<Assignment>(rows, columns);
    const int* column_of = nullptr;
    vectorised(best_instruction_set(), [&] {
        LaneTeam team;
        const Assignment own = assignment;  // So that none of its stores can alias its fields.
        column_of = own.solve(team, weights.data());
    });
    return {column_of, static_cast<std::size_t>(rows)};
}

std::span<const int> Matcher::accept_deferred(const Preferences& preferences) {
    LaneTeam team;
    const auto market = scratch_.lay_out<DeferredAcceptance>(preferences.proposers, preferences.receivers);
    return {market.solve(team, preferences), static_cast<std::size_t>(preferences.proposers)};
}

std::string flaw_in_matching(std::span<const int> partner_of, MatchedSide choosers, MatchedSide partners) {
    if (count_of(partner_of) != choosers.count) {
        return fmt::format("the matching has {} entries, but must have one for each {}: {}", partner_of.size(),
                           choosers.kind, choosers.count);
    }
    std::vector<int> taken_by(partners.count, none);
    for (int chooser = 0; chooser < choosers.count; ++chooser) {
        const int partner = partner_of[chooser];
        if (partner < none || partner >= partners.count) {
            return fmt::format("{} {} gets {} {}, which does not exist", choosers.kind, chooser, partners.kind,
                               partner);
        }
        if (partner != none && taken_by[partner] != none) {
            return fmt::format("{0} {1} and {0} {2} both get {3} {4}", choosers.kind, taken_by[partner], chooser,
                               partners.kind, partner);
        }
        if (partner != none) {
            taken_by[partner] = chooser;
        }
    }
    return "";
}

}  // namespace skybid
