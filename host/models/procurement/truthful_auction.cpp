#include "host/models/procurement/truthful_auction.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace skybid::procurement {

void TruthfulAuction::gather(const Round& round) {
    constexpr double pace = 3;  // A job may take this many slots' even share of the energy that is left.
    const double share = min(1.0, pace / (round.slots - round.slot));
    admissible_.clear();
    starts_.assign(round.uavs.size() + 1, 0);
    for (int i = 0; i < count_of(round.lots); ++i) {
        const Lot& lot = round.lots[i];
        const Bidder& uav = round.uavs[lot.uav];
        const double ceiling = round.parameters->cloud_coins_per_mbit - round.parameters->flight_coins_per_m *
                                                                            lot.offer.view.flight_m /
                                                                            lot.offer.view.load_mbit;
        if (uav.budget_j > 0 && lot.energy_j <= uav.left_j * share && uav.unit_price < ceiling) {
            admissible_.push_back({i, ceiling});
            ++starts_[lot.uav + 1];
        }
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    turns_.clear();
    for (int uav = 0; uav < count_of(round.uavs); ++uav) {
        std::sort(admissible_.begin() + starts_[uav], admissible_.begin() + starts_[uav + 1],
                  [&](const Admissible& a, const Admissible& b) {
                      return std::pair(-round.lots[a.lot].offer.view.load_mbit, a.lot) <
                             std::pair(-round.lots[b.lot].offer.view.load_mbit, b.lot);
                  });
        if (!offers_of(uav).empty()) {
            turns_.push_back(uav);
        }
    }
    std::sort(turns_.begin(), turns_.end(), [&](int a, int b) {
        return std::pair(round.uavs[a].unit_price, a) < std::pair(round.uavs[b].unit_price, b);
    });
}

void TruthfulAuction::take_turns(const Round& round, int absent, std::vector<int>& won) {
    won.clear();
    taken_.assign(round.words, 0);
    for (const int uav : turns_) {
        for (const Admissible& offer : uav == absent ? std::span<const Admissible>() : offers_of(uav)) {
            if (!overlap(round.lots[offer.lot].members, taken_)) {
                won.push_back(offer.lot);
                add_to(taken_, round.lots[offer.lot].members);
                break;
            }
        }
    }
}

/// Its claim, plus the integral of the load that it would still win at each higher price.
double TruthfulAuction::payment(const Round& round, const Lot& lot) {
    take_turns(round, lot.uav, replay_);
    double level = round.uavs[lot.uav].unit_price;
    double paid = round.claim(lot);
    for (const Admissible& offer : offers_of(lot.uav)) {
        const Lot& own = round.lots[offer.lot];
        // The replay's winners come by rising price, so the first that shares a task sets the limit.
        const auto rival = std::find_if(replay_.begin(), replay_.end(),
                                        [&](int other) { return overlap(round.lots[other].members, own.members); });
        const double limit =
            rival == replay_.end() ? offer.ceiling : min(offer.ceiling, round.uavs[round.lots[*rival].uav].unit_price);
        paid += max(limit - level, 0.0) * own.offer.view.load_mbit;
        level = max(level, limit);
    }
    return paid;
}

void TruthfulAuction::clear(const Round& round, Wins& wins) {
    gather(round);
    take_turns(round, none, won_);
    for (const int lot : won_) {
        wins.push_back({lot, payment(round, round.lots[lot]), round.lots[lot].offer.view.load_mbit});
    }
}

}  // namespace skybid::procurement
