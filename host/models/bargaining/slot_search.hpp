#pragma once

#include <optional>
#include <vector>

#include "host/base/numbers.hpp"
#include "kernels/bargaining/auction.hpp"

namespace skybid::bargaining {

inline double worth(const Choice& choice) { return double{choice.deal.qoe} + choice.deal.revenue; }

/// Depth-first searches over the ways to grant one slot's choices. Keeps its workspace between slots.
class SlotSearch {
  public:
    explicit SlotSearch(i64 node_limit) : node_limit_(node_limit) {}

    /// For each bidder, its choice in the fitting assignment of greatest worth, or `none`. Null past the node limit.
    [[nodiscard]] const std::vector<int>* best_assignment(const Auction& auction);

    /// Whether some fitting assignment raises the utility of every task that has a deal. Empty past the node limit.
    [[nodiscard]] std::optional<bool> all_can_gain(const Auction& auction);

  private:
    struct Listed {
        int depth;
        double value;
    };

    void prepare(const Auction& auction);
    void prepare_bounds();
    [[nodiscard]] bool fits(const Choice& choice) const;
    [[nodiscard]] double bound(int depth) const;

    /// Grants a choice for as long as `below` runs.
    template <class Below>
    void descend(int choice, Below below);

    void maximise(int depth, double value);
    bool improve_all(int bidder);

    i64 node_limit_;
    i64 nodes_ = 0;
    const Auction* auction_ = nullptr;
    std::vector<Room> rooms_;
    std::vector<int> busy_users_;
    std::vector<int> order_;   ///< Bidders, by falling best worth.
    std::vector<int> ranked_;  ///< Each bidder's choices, by falling worth.
    std::vector<double> best_after_;
    std::vector<double> local_after_;
    std::vector<std::vector<Listed>> by_worth_;  ///< For each server, its deals by falling worth,
    std::vector<std::vector<Listed>> by_ghz_;    ///< and by rising frequency.
    std::vector<int> current_;
    std::vector<int> best_;
    double best_value_ = 0;
};

}  // namespace skybid::bargaining
