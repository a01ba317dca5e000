#pragma once

#include <array>

#include "kernels/double_auction/auctioneer.hpp"
#include "kernels/double_auction/metrics.hpp"

namespace skybid::double_auction {

/// Clears and measures. An item is one community under one group of schemes: those that share a first round, or else a
/// single one.
struct ClearMarkets {
    static constexpr const char* name = "clear_markets";
    static constexpr bool scratch_is_large = true;
    static constexpr int resident_blocks = 3;
    static constexpr int methods = static_cast<int>(Method::count);

    Community markets;
    double completion_weight;
    Rows rows;
    std::array<int, methods> slot_of;  ///< `none` for a scheme that does not run.
    std::array<Interval<int>, methods> groups;
    int first_community;
    int communities;

    SKYBID_HD Auctioneer carve(Scratch& s) const { return {s, markets.sizes}; }

    /// By group, and then by the number of pairs that could trade.
    [[nodiscard]] SKYBID_HD u16 kind_of(int item) const {
        constexpr int size_bits = 13;
        const Supply supply = supply_of(markets.book(markets.truth, first_community + item % communities));
        const i64 most = markets.sizes.links() * square(markets.sizes.task_types) + 1;
        return static_cast<u16>(item / communities << size_bits |
                                (i64{supply.tasks} * supply.idle_apps << size_bits) / most);
    }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int item) const {
        const int community = first_community + item % communities;
        const Interval<int> group = groups[item / communities];
        const bool inflates = static_cast<Method>(group.low) == Method::bda;
        const Book book = markets.book(inflates ? markets.inflated : markets.truth, community);
        Auctioneer auctioneer = team.scratch_for(*this);
        for (int method = group.low; method <= group.high; ++method) {
            if (slot_of[method] != none) {
                const std::span<const Trade> trades = auctioneer.clear(team, static_cast<Method>(method), book);
                team.once([&] {
                    Book truth = book;
                    truth.bids = markets.book(markets.truth, community).bids;
                    score(truth, trades, completion_weight, rows[community], slot_of[method]);
                });
            }
        }
    }
};

}  // namespace skybid::double_auction
