#pragma once

#include "kernels/bargaining/search_bounds.hpp"

namespace skybid::bargaining {

/// Branch and bound over the ways to grant one slot's choices. It takes one lane, and keeps its own stack.
class SlotSearch {
  public:
    /// With room for up to these sizes.
    SKYBID_HD SlotSearch(Scratch& s, int bidders, int servers)
        : grants_(s, bidders, servers),
          bounds_(s, bidders, servers),
          order_(s.take<int>(bidders)),
          ranked_(s.take<int>(i64{bidders} * (servers + 1))),
          best_worth_(s.take<double>(bidders)),
          path_(s.take<Step>(bidders)),
          best_(s.take<int>(bidders)) {}

    /// For each bidder, its choice in the fitting assignment of greatest worth, or `none`. Null past the node limit.
    [[nodiscard]] SKYBID_HD const int* best_assignment(const Auction& auction, int node_limit) {
        if (auction.bidders > most_searched_bidders) {
            return nullptr;
        }
        rank(auction);
        bounds_.prepare(auction, order_, best_worth_);
        grants_.reset(auction);
        return maximise(auction, node_limit) <= node_limit ? best_ : nullptr;
    }

  private:
    /// A grant on the way to the present node.
    struct Step {
        int depth;
        int place;       ///< In `ranked_`.
        double value;    ///< Before it,
        float used_ghz;  ///< as is this.
    };

    SKYBID_HD void rank(const Auction& auction) const {
        for (int c = 0; c < auction.starts[auction.bidders]; ++c) {
            ranked_[c] = c;
        }
        for (int b = 0; b < auction.bidders; ++b) {
            sort_on_lane(ranked_ + auction.starts[b], auction.starts[b + 1] - auction.starts[b], [&](int c, int d) {
                const Choice& one = auction.choices[c];
                const Choice& other = auction.choices[d];
                return worth(one) != worth(other) ? worth(one) > worth(other) : one.server < other.server;
            });
            best_worth_[b] = worth(auction.choices[ranked_[auction.starts[b]]]);
            order_[b] = b;
            best_[b] = none;
        }
        sort_on_lane(order_, auction.bidders, [&](int a, int b) {
            return best_worth_[a] != best_worth_[b] ? best_worth_[a] > best_worth_[b] : a < b;
        });
    }

    SKYBID_HD void keep_as_best(const Auction& auction, int steps) const {
        for (int b = 0; b < auction.bidders; ++b) {
            best_[b] = none;
        }
        for (int i = 0; i < steps; ++i) {
            best_[order_[path_[i].depth]] = ranked_[path_[i].place];
        }
    }

    /// Each bidder in turn tries its choices, and then goes without. Returns the number of nodes.
    SKYBID_HD int maximise(const Auction& auction, int node_limit) {
        int nodes = 1;
        int steps = 0;
        double value = 0;
        double best_value = 0;
        for (int depth = 0; nodes <= node_limit; ++depth) {
            int place = 0;
            if (depth < auction.bidders && value + bounds_.loose(depth) > best_value &&
                value + bounds_.tight(auction, grants_, depth) > best_value) {
                place = auction.starts[order_[depth]];
            } else if (steps == 0) {
                break;
            } else {
                const Step& last = path_[--steps];
                grants_.take_back(auction.choices[ranked_[last.place]], last.used_ghz);
                depth = last.depth;
                place = last.place + 1;
                value = last.value;
            }
            const int end = auction.starts[order_[depth] + 1];
            while (place < end && !grants_.fits(auction.choices[ranked_[place]])) {
                ++place;
            }
            if (place < end) {
                const Choice& choice = auction.choices[ranked_[place]];
                path_[steps++] = {depth, place, value, grants_.grant(choice)};
                ++nodes;
                value += worth(choice);
                if (value > best_value) {
                    best_value = value;
                    keep_as_best(auction, steps);
                }
            }
        }
        return nodes;
    }

    Grants grants_;
    SearchBounds bounds_;
    int* order_;   ///< Bidders, by falling best worth.
    int* ranked_;  ///< Each bidder's choices, by falling worth.
    double* best_worth_;
    Step* path_;
    int* best_;
};

}  // namespace skybid::bargaining
