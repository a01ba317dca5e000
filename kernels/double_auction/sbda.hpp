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
          admitted_(s.take<int>(sizes.servers)),
          listed_(s.take<int>(sizes.servers)),
          lots_(s.take<Lot>(sizes.servers / 2)),
          seller_choice_(sizes.seller_choice) {}

    template <class Team>
    SKYBID_HD void add_first_round(Team& team, const Book& book, TradeList trades) const {
        team.spread(book.uav_count, [&](int v) { open_tasks_[v] = book.uavs.types[v]; });
        team.spread(book.server_count, [&](int e) { open_apps_[e] = book.servers.types[e]; });
        const int admitted = team.compact(book.server_count, admitted_,
                                          [&](int e) { return book.asks_before(e, book.server_count / 2); });
        for (int type = 0; type < book.task_types && admitted > 0; ++type) {
            clear_type(team, {book, type, book.ask(book.ask_order[admitted]), open_tasks_}, admitted, trades);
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
        u64 key;      ///< Least for the highest bid of all.
        double gain;  ///< The leader's.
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
            const int buyer = place < book.uav_count ? bidders[place] : none;
            const float bid = buyer != none ? book.bid(buyer, lot.seller) : 0;
            lot.runner_up = either(bid > breakeven, buyer, none);
            lot.price = max(breakeven, bid);
            lot.next_place = either(bid > breakeven, place + 1, book.uav_count);
        }

        /// Replaces this buyer, who is the leader or the runner-up.
        SKYBID_HD void withdraw(int buyer, Lot& lot) const {
            const bool led = lot.leader == buyer;
            lot.leader = either(led, lot.runner_up, lot.leader);
            lot.top_bid = math::from_bits(either(led, math::bits_of(lot.price), math::bits_of(lot.top_bid)));
            find_runner_up(lot);
            lot.key = either(lot.leader == none, padding_key, falling_key(lot.top_bid, lot.leader));
            lot.gain = static_cast<double>(lot.top_bid) - lot.price;
        }
    };

    SKYBID_HD static bool is_willing(const Book& book, int seller, int place) {
        return place < book.uav_count && book.bid(book.bidders(seller)[place], seller) > book.ask(seller);
    }

    template <class Team>
    SKYBID_HD void clear_type(Team& team, const Bidding& bidding, int admitted, TradeList trades) const {
        const u32 bit = type_bit(bidding.type);
        const int lots = team.compact(admitted, listed_, [&](int i) { return (open_apps_[admitted_[i]] & bit) != 0; });
        team.spread(lots, [&](int i) {
            lots_[i] = {admitted_[listed_[i]], none, none};
            bidding.find_runner_up(lots_[i]);
            bidding.withdraw(none, lots_[i]);
        });
        while (true) {
            const u64 highest = team.least(lots, padding_key, [&](int i) { return lots_[i].key; });
            if (highest == padding_key) {
                return;
            }
            const int buyer = index_of_key(highest);
            const int bid_for = team.compact(lots, listed_, [&](int i) {
                return (static_cast<int>(lots_[i].leader == buyer) | static_cast<int>(lots_[i].runner_up == buyer)) !=
                       0;
            });
            const Least chosen = team.first_least(bid_for, 1, [&](int i) {
                const Lot& lot = lots_[listed_[i]];
                const double appeal = seller_choice_ == SellerChoice::best_gain ? lot.gain : lot.price;
                return either(lot.leader == buyer, -1, 0) * appeal + either(lot.leader == buyer, 0, 1);
            });
            team.once([&] {
                Lot& sold = lots_[exchange(listed_[chosen.place], listed_[bid_for - 1])];
                trades.add({buyer, sold.seller, bidding.type, sold.price, bidding.breakeven});
                open_tasks_[buyer] &= ~bit;
                open_apps_[sold.seller] &= ~bit;
                sold.leader = sold.runner_up = none;
                sold.key = padding_key;
            });
            team.spread(bid_for - 1, [&](int i) { bidding.withdraw(buyer, lots_[listed_[i]]); });
        }
    }

    u32* open_tasks_;
    u32* open_apps_;
    u32* unserved_;
    int* admitted_;
    int* listed_;
    Lot* lots_;  ///< By rising seller, which settles ties.
    SellerChoice seller_choice_;
};

}  // namespace skybid::double_auction
