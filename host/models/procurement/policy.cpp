#include "host/models/procurement/policy.hpp"

#include <algorithm>
#include <utility>

namespace skybid::procurement {
namespace {

/// Calls visit(bid, row). Each UAV has `max_bids` rows, of which its bids take the first.
template <class Visit>
void for_each_bid_row(const Market& market, int max_bids, Visit visit) {
    for (int bid = 0, own = 0; bid < count_of(market.bids); ++bid) {
        own = bid > 0 && market.bids[bid].uav == market.bids[bid - 1].uav ? own + 1 : 0;
        visit(bid, market.bids[bid].uav * max_bids + own);
    }
}

ArrayViews observe(const Parameters& parameters, std::span<const Market> markets) {
    const Rules& rules = parameters.rules;
    ViewMaker views(markets);
    const int uavs = views.fixed_axis("uavs", count_of(markets[0].uavs));
    const int rows = views.fixed_axis("scores", count_of(markets[0].uavs) * rules.max_bids);
    views.scatter<float>(
        "bids", {rows, views.fixed_axis("bid columns", 6)}, [&](const Market& market, Slab<float> out) {
            for_each_bid_row(market, rules.max_bids, [&](int place, int row) {
                const Bid& bid = market.bids[place];
                out(row, 0) = 1;
                out(row, 1) = scaled(bid.claim, market.cloud_coins_per_mbit * bid.load_mbit);
                out(row, 2) = scaled(bid.load_mbit, rules.capacity_mbit);
                out(row, 3) = scaled(count_of(bid.tasks), rules.capacity_mbit / parameters.laws.task_mbit.low);
                out(row, 4) = scaled(bid.flight_m, rules.max_flight_m);
                out(row, 5) = scaled(bid.energy_j, market.uavs[bid.uav].left_j);
            });
        });
    views.add("uavs", uavs, views.fixed_axis("uav columns", 2), [&](const Market& market, int uav, int column) {
        const Bidder& own = market.uavs[uav];
        return column == 0 ? scaled(own.unit_price, market.cloud_coins_per_mbit) : scaled(own.left_j, own.budget_j);
    });
    views.add("slot", views.fixed_axis("slot columns", 2), [&](const Market& market, int column) {
        return column == 0 ? scaled(market.slot, market.slots)
                           : scaled(count_of(market.task_sizes_mbit), parameters.users);
    });
    return views.finish();
}

/// The auction of `greedy`, on claims that are each multiplied by a weight.
class WeightedAuction {
  public:
    explicit WeightedAuction(const Rules& rules) : rules_(rules) {}

    void operator()(Answer& answer, const Market& market, std::vector<Award>& awards) {
        gather(market, read_scores(answer));
        awards.clear();
        while (true) {
            const TwoLeast ranking = LaneTeam::two_least(ranks_.data(), count_of(market.bids), infinity);
            const int best = ranking.first.place;
            if (best == none) {
                return;
            }
            const Bid& bid = market.bids[best];
            double cloud = 0;
            for (const int task : bid.tasks) {
                cloud += is_waiting_[task] != 0 ? market.task_sizes_mbit[task] : 0;
            }
            cloud *= market.cloud_coins_per_mbit;
            if (weights_[best] * bid.claim <= cloud) {
                awards.push_back(
                    {best, (ranking.second < infinity ? fresh_[best] * ranking.second : cloud) / weights_[best]});
                retire(market, best);
            }
            for (const int task : bid.tasks) {
                stop_waiting(market, task);
            }
        }
    }

  private:
    void gather(const Market& market, const Grid& scores) {
        const int bids = count_of(market.bids);
        weights_.resize(bids);
        fresh_.resize(bids);
        ranks_.assign(round_up(bids, LaneTeam::two_least_step), infinity);
        is_waiting_.assign(market.task_sizes_mbit.size(), 1);
        words_ = divide_up(bids, 64);
        holders_.assign(is_waiting_.size() * words_, 0);
        for_each_bid_row(market, rules_.max_bids, [&](int bid, int row) {
            weights_[bid] = square(1 - 0.8 * clamp(scores(row), -1.0, 1.0));
            fresh_[bid] = count_of(market.bids[bid].tasks);
            rank(market, bid);
            for (const int task : market.bids[bid].tasks) {
                holders_[task * words_ + bid / 64] |= u64{1} << (bid % 64U);
            }
        });
    }

    /// In the form of `GreedyAuction`, so that ties fall alike.
    void rank(const Market& market, int place) {
        const Bid& bid = market.bids[place];
        const int fresh = max(fresh_[place], 1);
        const double price = market.uavs[bid.uav].unit_price * (bid.load_mbit / fresh) +
                             rules_.flight_coins_per_m * bid.flight_m / fresh;
        ranks_[place] = fresh_[place] > 0 ? weights_[place] * price : infinity;
    }

    /// With all other bids of its UAV, which stand beside it.
    void retire(const Market& market, int winner) {
        const int end = min(winner + rules_.max_bids, count_of(market.bids));
        for (int bid = max(winner - rules_.max_bids, 0); bid < end; ++bid) {
            if (market.bids[bid].uav == market.bids[winner].uav) {
                fresh_[bid] = 0;
                ranks_[bid] = infinity;
            }
        }
    }

    void stop_waiting(const Market& market, int task) {
        if (std::exchange(is_waiting_[task], 0) != 0) {
            for_each_task(row(holders_.data(), task, words_), words_, [&](int bid) {
                --fresh_[bid];
                rank(market, bid);
            });
        }
    }

    Rules rules_;
    std::vector<double> weights_;  ///< For each bid, as are the next two.
    std::vector<int> fresh_;
    std::vector<double> ranks_;
    std::vector<char> is_waiting_;  ///< For each task,
    std::vector<u64> holders_;      ///< as is this set of the bids that hold it.
    int words_ = 0;
};

}  // namespace

PolicyRules<Market, std::vector<Award>> policy_rules(const Parameters& parameters, const Field& settings) {
    for (const std::string& key : settings.keys()) {
        settings[key].reject("is for bargaining alone");
    }
    return {{[parameters](std::span<const Market> markets) { return observe(parameters, markets); },
             WeightedAuction(parameters.rules)},
            parameters.uavs * parameters.rules.max_bids};
}

}  // namespace skybid::procurement
