#pragma once

#include "kernels/double_auction/best_matching.hpp"
#include "kernels/double_auction/sbda.hpp"
#include "kernels/double_auction/tim.hpp"

namespace skybid::double_auction {

/// The built-in schemes.
enum class Method : int { tim, bda, sbda, sbda_sd, sbda_ld, optimal, truthful, count };

/// These have one first round.
SKYBID_HD inline bool is_sbda(Method method) { return method >= Method::sbda && method <= Method::sbda_ld; }

/// Clears a book by any built-in scheme.
class Auctioneer {
  public:
    SKYBID_HD Auctioneer(Scratch& s, const Sizes& sizes)
        : trades_(s, sizes), tim_(s, sizes), sbda_(s, sizes), matching_(s, sizes.assigns ? sizes : Sizes{}) {}

    /// Must come before a book that is not the last one.
    SKYBID_HD void forget() { first_round_trades_ = none; }

    /// In no particular order; valid until the next call.
    template <class Team>
    SKYBID_HD std::span<const Trade> clear(Team& team, Method method, const Book& book) {
        const bool continues = is_sbda(method) && first_round_trades_ != none;
        team.once([&] { trades_.keep_first(continues ? first_round_trades_ : 0); });
        if (!continues) {
            if (method == Method::bda || is_sbda(method)) {
                sbda_.add_first_round(team, book, trades_);
            }
            first_round_trades_ = is_sbda(method) ? static_cast<int>(trades_.all().size()) : none;
        }
        switch (method) {
            case Method::tim: team.once([&] { tim_.clear(book, trades_); }); break;
            case Method::sbda_sd: sbda_.add_shortest_distance(team, book, trades_); break;
            case Method::sbda_ld: sbda_.add_largest_difference(team, book, trades_); break;
            case Method::optimal:
                for (int type = 0; type < book.task_types; ++type) {
                    matching_.clear_optimal(team, book, type, trades_);
                }
                break;
            case Method::truthful:
                for (int type = 0; type < book.task_types; ++type) {
                    matching_.clear_truthful(team, book, type, trades_);
                }
                break;
            default: break;
        }
        return trades_.all();
    }

  private:
    TradeList trades_;
    Tim tim_;
    Sbda sbda_;
    BestMatching matching_;
    int first_round_trades_ = none;  ///< With which the list begins, if it does.
};

}  // namespace skybid::double_auction
