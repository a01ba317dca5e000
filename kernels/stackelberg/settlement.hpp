#pragma once

#include "kernels/stackelberg/offers.hpp"

namespace skybid::stackelberg {

struct Trade {
    int user;
    int uav;
    int place;  ///< The user's, among the needs.
    float bandwidth_mhz;
    float compute_ghz;
    double bandwidth_price;
    double compute_price;
    double utility;

    [[nodiscard]] double payment() const { return bandwidth_price * bandwidth_mhz + compute_price * compute_ghz; }
};

/// What comes of a matching: its trades, and what each UAV is left to mine with.
class Settlement {
  public:
    SKYBID_HD Settlement(Scratch& s, const Sizes& sizes)
        : matching(s.take_span<int>(sizes.uavs)),
          trades(s.take_span<Trade>(sizes.users)),
          spare_ghz(s.take_span<double>(sizes.uavs)),
          income_(s.take<double>(sizes.uavs)),
          ends_(s.take<int>(sizes.uavs)) {}

    template <class Team>
    SKYBID_HD void settle(Team& team, const Priced& priced, const OfferTable& table, const int* cluster_of) {
        team.spread(priced.uavs(), [&](int uav) {
            matching[uav] = cluster_of[uav];
            ends_[uav] = 0;
            for_each_buyer(priced, table, uav, [&](int /*place*/) { ++ends_[uav]; });
        });
        trades = {trades.data(), static_cast<std::size_t>(team.scan(ends_, priced.uavs()))};
        team.spread(priced.uavs(), [&](int uav) { settle_uav(priced, table, uav); });
        all_spare_ghz_ = 0;
        for (const double spare : spare_ghz) {
            all_spare_ghz_ += spare;
        }
    }

    [[nodiscard]] SKYBID_HD double hash_share(int uav) const {
        return all_spare_ghz_ > 0 ? spare_ghz[uav] / all_spare_ghz_ : 1.0 / count_of(spare_ghz);
    }

    /// `withheld_ghz` is compute that the UAV has beyond what it reported.
    [[nodiscard]] SKYBID_HD double uav_utility(const Costs& costs, const Priced& priced, int uav,
                                               double withheld_ghz = 0) const {
        const double share =
            withheld_ghz > 0 ? (spare_ghz[uav] + withheld_ghz) / (all_spare_ghz_ + withheld_ghz) : hash_share(uav);
        return income_[uav] - costs.chip_coins(priced.community.uavs[uav].compute_ghz + withheld_ghz) +
               costs.mining_reward_coins * share;
    }

    [[nodiscard]] double welfare(const Costs& costs, const Priced& priced) const {
        double sum = 0;
        for (int uav = 0; uav < priced.uavs(); ++uav) {
            sum += uav_utility(costs, priced, uav);
        }
        for (const Trade& trade : trades) {
            sum += trade.utility;
        }
        return sum;
    }

    std::span<int> matching;
    std::span<Trade> trades;  ///< By UAV.
    std::span<double> spare_ghz;

  private:
    template <class Visit>
    SKYBID_HD void for_each_buyer(const Priced& priced, const OfferTable& table, int uav, Visit visit) const {
        if (const int cluster = matching[uav]; cluster != none) {
            for (int place = priced.clusters.starts[cluster]; place < priced.clusters.starts[cluster + 1]; ++place) {
                if (table.purchases().bandwidth_mhz[uav * priced.users() + place] > 0) {
                    visit(place);
                }
            }
        }
    }

    SKYBID_HD void settle_uav(const Priced& priced, const OfferTable& table, int uav) const {
        const Purchases& bought = table.purchases();
        const Offer offer = matching[uav] == none ? Offer{} : table.market().offer(uav, matching[uav]);
        const float own_ghz = priced.community.uavs[uav].compute_ghz;
        double spare = own_ghz;
        int next = uav == 0 ? 0 : ends_[uav - 1];
        for_each_buyer(priced, table, uav, [&](int place) {
            const int link = uav * priced.users() + place;
            trades[next++] = {priced.user_at[place],
                              uav,
                              place,
                              bought.bandwidth_mhz[link],
                              bought.compute_ghz[link],
                              offer.bandwidth_price,
                              offer.compute_price,
                              bought.utility[link]};
            spare -= bought.compute_ghz[link];
        });
        income_[uav] = offer.payment - offer.flight_cost;
        // What rounding leaves of a processor that is sold out must not win the whole reward.
        spare_ghz[uav] = spare > 2e-7 * own_ghz ? spare : 0;
    }

    double* income_;  ///< Payments less flight.
    int* ends_;       ///< Of each UAV's trades.
    double all_spare_ghz_ = 0;
};

}  // namespace skybid::stackelberg
