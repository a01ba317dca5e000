#pragma once

#include <array>

#include "kernels/stackelberg/metrics.hpp"

namespace skybid::stackelberg {

/// Quotes, matches, settles and measures one community under every built-in scheme that runs.
struct ClearMarkets {
    static constexpr const char* name = "clear_markets";
    static constexpr bool scratch_is_large = true;
    static constexpr int resident_blocks = 3;
    static constexpr int methods = static_cast<int>(Method::count);

    Priced markets;
    Costs costs;
    Rows rows;
    std::array<int, methods> slot_of;  ///< `none` for a scheme that does not run.
    int first_community;

    struct Work {
        OfferTable table;
        Matchmaker matchmaker;
        Settlement settlement;
        Scorer scorer;
    };

    SKYBID_HD Work carve(Scratch& s) const {
        const Sizes& sizes = markets.community.sizes;
        return {{s, sizes}, {s, sizes.uavs, sizes.cluster_capacity}, {s, sizes}, {s, markets.generations}};
    }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int item) const {
        const int community = first_community + item;
        const Priced& priced = team.hold(markets[community]);
        Work work = team.scratch_for(*this);
        const Matchmaker& matchmaker = team.hold(work.matchmaker);
        bool is_quoted = false;
        for (int method = 0; method < methods; ++method) {
            const Prices prices = prices_of(static_cast<Method>(method));
            is_quoted = is_quoted && prices == Prices::searched;
            if (slot_of[method] == none) {
                continue;
            }
            if (!is_quoted) {
                work.table.quote(team, costs, priced, prices);
                is_quoted = true;
            }
            work.settlement.settle(team, priced, work.table,
                                   matchmaker.match(team, static_cast<Method>(method), work.table.market()));
            work.scorer.score(team, {costs, priced, work.table, work.settlement}, matchmaker, prices, rows[community],
                              slot_of[method]);
        }
    }
};

}  // namespace skybid::stackelberg
