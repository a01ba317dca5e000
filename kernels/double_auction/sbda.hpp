#pragma once

#include "kernels/core/lane_team.hpp"
#include "kernels/double_auction/trades.hpp"

namespace skybid::double_auction {

/// The paper's breakeven auction (Algorithm 2), and the second rounds that follow it (Algorithms 3 and 4).
class Sbda {
  public:
    SKYBID_HD Sbda(Scratch& s, const Sizes& sizes)
        : open_tasks_(s.take<u32>(sizes.uav_capacity)),
          open_apps_(s.take<u32>(sizes.servers)),
          unserved_(s.take<u32>(sizes.uav_capacity)),
          sellers_(s.take<int>(sizes.servers)),
          lots_(s.take<Lot>(sizes.servers / 2)) {}

    template <class Team>
    SKYBID_HD void add_first_round(Team& team, const Book& book, TradeList trades) const {
        team.spread(book.uav_count, [&](int v) { open_tasks_[v] = book.uavs.types[v]; });
        team.spread(book.server_count, [&](int e) { open_apps_[e] = book.servers.types[e]; });
        for (int type = 0; type < book.task_types && book.server_count >= 2; ++type) {
            clear_type(team, {book, type, book.ask(book.ask_order[book.server_count / 2]), open_tasks_}, trades);
        }
    }

    // Types do not interact, so both second rounds visit each seller once for all of them. They leave what the first
    // round left as it is.
    template <class Team>
    SKYBID_HD void add_largest_difference(Team& team, const Book& book, TradeList trades) const {
        team.spread(book.uav_count, [&](int v) { unserved_[v] = open_tasks_[v]; });
        team.once([&] {
            for (int seller = 0; seller < book.server_count; ++seller) {
                u32 apps = open_apps_[seller];
                for (int place = 0; apps != 0 && is_willing(book, seller, place); ++place) {
                    const int buyer = book.bidders(seller)[place];
                    const u32 matched = apps & unserved_[buyer];
                    for_each_type(matched, [&](int type) { trades.add(split_gain(book, buyer, seller, type)); });
                    unserved_[buyer] &= ~matched;
                    apps &= ~matched;
                }
            }
        });
    }

    template <class Team>
    SKYBID_HD void add_shortest_distance(Team& team, const Book& book, TradeList trades) const {
        team.spread(book.uav_count, [&](int v) { unserved_[v] = open_tasks_[v]; });
        for (int seller = 0; seller < book.server_count; ++seller) {
            int willing = 0;
            while (open_apps_[seller] != 0 && is_willing(book, seller, willing)) {
                ++willing;
            }
            for_each_type(willing > 0 ? open_apps_[seller] : 0, [&](int type) {
                const u64 nearest = team.least(willing, padding_key, [&](int place) {
                    const int buyer = book.bidders(seller)[place];
                    const u64 key =
                        rising_key(squared_length(book.uav_position(buyer) - book.server_position(seller)), buyer);
                    return (unserved_[buyer] & type_bit(type)) != 0 ? key : padding_key;
                });
                if (nearest != padding_key) {
                    team.once([&] {
                        trades.add(split_gain(book, index_of_key(nearest), seller, type));
                        unserved_[index_of_key(nearest)] &= ~type_bit(type);
                    });
                }
            });
        }
    }

  private:
    /// A seller, with its two highest open bidders above the breakeven.
    struct Lot {
        int seller;
        int leader;
        int runner_up;
        int next_place;  ///< In its list of bidders, after the runner-up.
        float top_bid;
        float price;
    };

    /// The bidders for one type.
    struct Bidding {
        const Book& book;
        int type;
        float breakeven;
        const u32* open_tasks;

        SKYBID_HD void find_runner_up(Lot& lot) const {
            const u16* bidders = book.bidders(lot.seller);
            int place = lot.next_place;
            while (place < book.uav_count && (open_tasks[bidders[place]] & type_bit(type)) == 0) {
                ++place;
            }
            const float bid = place < book.uav_count ? book.bid(bidders[place], lot.seller) : 0;
            lot.runner_up = bid > breakeven ? bidders[place] : none;
            lot.price = max(breakeven, bid);
            lot.next_place = bid > breakeven ? place + 1 : book.uav_count;
        }

        /// Replaces the leader or the runner-up, if it is this buyer.
        SKYBID_HD void withdraw(int buyer, Lot& lot) const {
            if (lot.leader != buyer && lot.runner_up != buyer) {
                return;
            }
            if (lot.leader == buyer) {
                lot.leader = lot.runner_up;
                lot.top_bid = lot.price;
            }
            find_runner_up(lot);
        }
    };

    SKYBID_HD static bool is_willing(const Book& book, int seller, int place) {
        return place < book.uav_count && book.bid(book.bidders(seller)[place], seller) > book.ask(seller);
    }

    template <class Team>
    SKYBID_HD void clear_type(Team& team, const Bidding& bidding, TradeList trades) const {
        const Book& book = bidding.book;
        const u32 bit = type_bit(bidding.type);
        const int lots = team.compact(book.server_count, sellers_, [&](int e) {
            return ((book.asks_before(e, book.server_count / 2) ? bit : 0) & open_apps_[e]) != 0;
        });
        team.spread(lots, [&](int i) {
            lots_[i] = {sellers_[i], none, none, 0, 0, 0};
            bidding.find_runner_up(lots_[i]);
            bidding.withdraw(none, lots_[i]);
        });
        while (true) {
            const u64 highest = team.least(lots, padding_key, [&](int i) {
                return lots_[i].leader == none ? padding_key : falling_key(lots_[i].top_bid, lots_[i].leader);
            });
            if (highest == padding_key) {
                return;
            }
            const int buyer = index_of_key(highest);
            // It takes the lot at which it gains most.
            const Least chosen = team.first_least(lots, 1, [&](int i) {
                return lots_[i].leader == buyer ? static_cast<double>(lots_[i].price) - lots_[i].top_bid : 1;
            });
            team.once([&] {
                Lot& sold = lots_[chosen.place];
                trades.add({buyer, sold.seller, bidding.type, sold.price, bidding.breakeven});
                open_tasks_[buyer] &= ~bit;
                open_apps_[sold.seller] &= ~bit;
                sold.leader = sold.runner_up = none;
            });
            team.spread(lots, [&](int i) { bidding.withdraw(buyer, lots_[i]); });
        }
    }

    u32* open_tasks_;
    u32* open_apps_;
    u32* unserved_;
    int* sellers_;
    Lot* lots_;  ///< By rising seller, which settles ties.
};

}  // namespace skybid::double_auction
