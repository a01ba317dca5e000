#pragma once

#include "kernels/double_auction/trades.hpp"
#include "kernels/matching/assignment.hpp"

namespace skybid::double_auction {

/// The two schemes that solve an assignment problem for each type: the optimum, and our truthful auction.
class BestMatching {
  public:
    SKYBID_HD BestMatching(Scratch& s, const Sizes& sizes)
        : buyers_(s.take<int>(sizes.uav_capacity)),
          sellers_(s.take<int>(sizes.servers)),
          prices_(s.take<double>(sizes.servers)),
          surplus_(s.take<double>(sizes.uav_capacity)),
          assignment_(s, sizes.servers, sizes.uav_capacity),
          weights_(s.take<double>(sizes.links())),
          best_bids_(s.take<float>(sizes.links())) {}

    template <class Team>
    SKYBID_HD void clear_optimal(Team& team, const Book& book, int type, TradeList trades) const {
        const Sides sides = gather(team, book, type);
        const int* buyer_of = match(team, book, sides, [&](int seller) { return book.ask(seller); });
        team.once([&] {
            for (int i = 0; i < sides.sellers; ++i) {
                if (buyer_of[i] != none) {
                    trades.add(split_gain(book, buyers_[buyer_of[i]], sellers_[i], type));
                }
            }
        });
    }

    template <class Team>
    SKYBID_HD void clear_truthful(Team& team, const Book& book, int type, TradeList trades) const {
        Sides sides = gather(team, book, type);
        const double reserve = run_clocks(team, book, sides);
        // In index order, so that a survivor's ask cannot even settle a tie.
        const u64 last = sides.sellers == 0 ? 0 : ask_key(book, sellers_[sides.sellers - 1]) + 1;
        team.compact(book.server_count, sellers_, [&](int e) {
            return ((ask_key(book, e) < last ? type_bit(type) : 0) & book.servers.types[e]) != 0;
        });
        const int* buyer_of = match(team, book, sides, [&](int /*seller*/) { return reserve; });
        find_least_prices(team, book, sides, buyer_of, reserve);
        team.once([&] {
            for (int i = 0; i < sides.sellers; ++i) {
                if (buyer_of[i] != none) {
                    trades.add({buyers_[buyer_of[i]], sellers_[i], type, prices_[i], reserve});
                }
            }
        });
    }

  private:
    /// How many are listed in `buyers_` and `sellers_`.
    struct Sides {
        int buyers;
        int sellers;
    };

    SKYBID_HD static u64 ask_key(const Book& book, int seller) { return rising_key(book.ask(seller), seller); }

    /// Lists those who trade in this type, the sellers in ask order.
    template <class Team>
    SKYBID_HD Sides gather(Team& team, const Book& book, int type) const {
        const u32 bit = type_bit(type);
        const Sides sides{team.compact(book.uav_count, buyers_, [&](int v) { return (book.uavs.types[v] & bit) != 0; }),
                          team.compact(book.server_count, sellers_, [&](int place) {
                              return (book.servers.types[book.ask_order[place]] & bit) != 0;
                          })};
        team.spread(sides.sellers, [&](int i) { sellers_[i] = book.ask_order[sellers_[i]]; });
        return sides;
    }

    /// For each of `sellers_`, the place of its buyer in `buyers_`, or `none`.
    template <class Team, class Reserve>
    SKYBID_HD const int* match(Team& team, const Book& book, Sides sides, Reserve reserve) const {
        for (int i = 0; i < sides.sellers; ++i) {
            const int seller = sellers_[i];
            // Breaks ties towards more trades and low servers, which makes the set of sold servers unique.
            const double tie = 1e-9 * (book.server_count - seller);
            const double least = reserve(seller);
            double* weights = row(weights_, i, sides.buyers);
            team.spread(sides.buyers, [&](int place) {
                const double gain = book.bid(buyers_[place], seller) - least;
                weights[place] = gain > 0 ? gain + tie : 0;
            });
        }
        return assignment_.part(sides.sellers, sides.buyers).solve(team, weights_);
    }

    /// Leaves only the survivors in `sides`, and returns their reserve price.
    template <class Team>
    SKYBID_HD float run_clocks(Team& team, const Book& book, Sides& sides) const {
        const Sides all = sides;
        // Sellers leave from the end of ask order, so row m holds each buyer's best bid among the first m + 1.
        team.spread(all.buyers, [&](int place) {
            float best = 0;
            for (int m = 0; m < all.sellers; ++m) {
                row(best_bids_, m, all.buyers)[place] = best = max(best, book.bid(buyers_[place], sellers_[m]));
            }
        });
        float floor = 0;
        float ceiling = std::numeric_limits<float>::infinity();
        float reserve = 0;
        while (sides.buyers > 0 && sides.sellers > 0) {
            const i64 n = sides.buyers;
            const i64 m = sides.sellers;
            if (all.buyers < all.sellers ? n >= m : n * n * all.sellers > m * m * all.buyers) {
                const float* best = row(best_bids_, m - 1, all.buyers);
                const int weakest = index_of_key(team.least(all.buyers, padding_key, [&](int place) {
                    return buyers_[place] == none ? padding_key : rising_key(best[place], place);
                }));
                if (best[weakest] >= ceiling) {
                    reserve = ceiling;
                    break;
                }
                floor = max(floor, best[weakest]);
                team.once([&] { buyers_[weakest] = none; });
                --sides.buyers;
            } else if (book.ask(sellers_[m - 1]) <= floor) {
                reserve = floor;
                break;
            } else {
                ceiling = book.ask(sellers_[--sides.sellers]);
            }
        }
        team.once([&] {
            for (int place = 0, kept = 0; place < all.buyers; ++place) {
                buyers_[kept] = buyers_[place];
                kept += buyers_[kept] != none ? 1 : 0;
            }
        });
        return reserve;
    }

    /// The least Walrasian prices, which are the VCG payments.
    template <class Team>
    SKYBID_HD void find_least_prices(Team& team, const Book& book, Sides sides, const int* buyer_of,
                                     double reserve) const {
        team.spread(sides.buyers, [&](int place) { surplus_[place] = 0; });
        team.spread(sides.sellers, [&](int i) {
            prices_[i] = reserve;
            if (buyer_of[i] != none) {
                surplus_[buyer_of[i]] = book.bid(buyers_[buyer_of[i]], sellers_[i]) - reserve;
            }
        });
        bool changed = true;
        for (int pass = 0; changed && pass < sides.sellers; ++pass) {
            changed = false;
            for (int i = 0; i < sides.sellers; ++i) {
                if (buyer_of[i] == none) {
                    continue;
                }
                // The most that a buyer would pay to move here. Its own buyer's term is the price so far.
                const Least keenest = team.first_least(sides.buyers, -prices_[i], [&](int place) {
                    return surplus_[place] - book.bid(buyers_[place], sellers_[i]);
                });
                const double own_bid = book.bid(buyers_[buyer_of[i]], sellers_[i]);
                const double price = min(-keenest.value, own_bid);
                changed = changed || price != prices_[i];
                team.once([&] {
                    prices_[i] = price;
                    surplus_[buyer_of[i]] = own_bid - price;
                });
            }
        }
    }

    int* buyers_;
    int* sellers_;
    double* prices_;
    double* surplus_;
    Assignment assignment_;
    double* weights_;
    float* best_bids_;
};

}  // namespace skybid::double_auction
