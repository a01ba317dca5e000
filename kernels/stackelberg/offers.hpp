#pragma once

#include <algorithm>

#include "kernels/core/numbers.hpp"
#include "kernels/core/scratch.hpp"
#include "kernels/stackelberg/community.hpp"
#include "kernels/stackelberg/leader.hpp"
#include "skybid/stackelberg.hpp"

namespace skybid::stackelberg {

/// The parameters that clearing needs.
struct Costs {
    double altitude_m;
    double flight_coins_per_m;
    double chip_coins_per_ghz3;
    float mining_reward_coins;
    float fixed_bandwidth_charge_coins;
    float fixed_compute_charge_coins;

    [[nodiscard]] SKYBID_HD double chip_coins(double compute_ghz) const {
        return chip_coins_per_ghz3 * compute_ghz * compute_ghz * compute_ghz;
    }
};

/// Those that the search chose; or else the fixed charges of `rsfp` or a user's own, at which users are rationed in
/// index order.
enum class Prices : int { searched, fixed, own };

/// Every pair's offer, with what each user would buy under it.
class OfferTable {
  public:
    SKYBID_HD OfferTable(Scratch& s, const Sizes& sizes)
        : offers_(s.take<Offer>(sizes.pairs())),
          values_(s.take<double>(sizes.pairs())),
          picks_(s.take_span<float>(sizes.uavs)),
          place_of_(s.take<int>(sizes.users)),
          rationed_{s.take<float>(i64{sizes.uavs} * sizes.users), s.take<float>(i64{sizes.uavs} * sizes.users),
                    s.take<float>(i64{sizes.uavs} * sizes.users)} {}

    template <class Team>
    SKYBID_HD void quote(Team& team, const Costs& costs, const Priced& priced, Prices prices) {
        clusters_ = priced.cluster_count();
        purchases_ = prices == Prices::fixed ? rationed_ : priced.purchases;
        team.spread(priced.uavs(), [&](int j) { picks_[j] = priced.community.uavs[j].random_pick; });
        team.spread(priced.users(), [&](int place) { place_of_[priced.user_at[place]] = place; });
        team.spread(priced.uavs() * clusters_, [&](int pair) {
            const int uav = pair / clusters_;
            const int cluster = pair % clusters_;
            const UnitPrices unit = prices == Prices::fixed ? fixed_prices(costs, priced.community.uavs[uav])
                                                            : searched_prices(priced, uav, cluster);
            if (prices == Prices::fixed) {
                ration(priced, uav, cluster, unit);
            }
            total_up(costs, priced, uav, cluster, unit);
        });
        average_values(priced);
    }

    /// Follows a quote at the searched prices. A pair whose prices do not change keeps its offer.
    void reprice(const Costs& costs, const Priced& priced, std::span<const full::Prices> prices) {
        const i64 links = i64{priced.uavs()} * priced.users();
        std::copy_n(purchases_.bandwidth_mhz, links, rationed_.bandwidth_mhz);
        std::copy_n(purchases_.compute_ghz, links, rationed_.compute_ghz);
        std::copy_n(purchases_.utility, links, rationed_.utility);
        purchases_ = rationed_;
        for (int pair = 0; pair < count_of(prices); ++pair) {
            // Adding 0 makes a price of -0 positive, and with it its inverse.
            const UnitPrices unit{static_cast<float>(prices[pair].bandwidth) + 0.0F,
                                  static_cast<float>(prices[pair].compute) + 0.0F};
            if (unit.bandwidth != offers_[pair].bandwidth_price || unit.compute != offers_[pair].compute_price) {
                ration(priced, pair / clusters_, pair % clusters_, unit);
                total_up(costs, priced, pair / clusters_, pair % clusters_, unit);
            }
        }
        average_values(priced);
    }

    [[nodiscard]] SKYBID_HD Market market() const {
        return {count_of(picks_), clusters_, {offers_, picks_.size() * clusters_}, picks_};
    }

    /// At [uav * users + place among the needs].
    [[nodiscard]] SKYBID_HD const Purchases& purchases() const { return purchases_; }

    /// Of the leader's problem, over all pairs.
    [[nodiscard]] SKYBID_HD double mean_value() const { return mean_value_; }

  private:
    struct UnitPrices {
        float bandwidth;
        float compute;
    };

    SKYBID_HD void average_values(const Priced& priced) {
        double sum = 0;
        for (int pair = 0; pair < priced.uavs() * clusters_; ++pair) {
            sum += values_[pair];
        }
        mean_value_ = ratio(sum, priced.uavs() * clusters_);
    }

    SKYBID_HD static UnitPrices fixed_prices(const Costs& costs, const Uav& uav) {
        return {costs.fixed_bandwidth_charge_coins / uav.bandwidth_mhz,
                costs.fixed_compute_charge_coins / uav.compute_ghz};
    }

    SKYBID_HD static UnitPrices searched_prices(const Priced& priced, int uav, int cluster) {
        const int genome = priced.genomes[priced.pair_index(uav, cluster)];
        const PriceSteps steps = priced.clusters.steps[cluster];
        return {price_at(bandwidth_code(genome), steps.bandwidth), price_at(compute_code(genome), steps.compute)};
    }

    SKYBID_HD static float take(Appetite appetite, float price, double& left) {
        const float got = price < appetite.limit_price && left >= appetite.least
                              ? static_cast<float>(min<double>(quantity(appetite, 1.0F / price), left))
                              : 0;
        left -= got;
        return got;
    }

    SKYBID_HD void ration(const Priced& priced, int uav, int cluster, UnitPrices unit) const {
        double bandwidth_left = priced.community.uavs[uav].bandwidth_mhz;
        double compute_left = priced.community.uavs[uav].compute_ghz;
        for (int member = priced.clusters.starts[cluster]; member < priced.clusters.starts[cluster + 1]; ++member) {
            const int place = place_of_[priced.members[member].user];
            const int link = uav * priced.users() + place;
            const Need& need = priced.clusters.needs[place];
            const float bandwidth = take(need.bandwidth, unit.bandwidth, bandwidth_left);
            const float compute = bandwidth > 0 ? take(need.compute, unit.compute, compute_left) : 0;
            rationed_.bandwidth_mhz[link] = bandwidth;
            rationed_.compute_ghz[link] = compute;
            rationed_.utility[link] =
                surplus(need.bandwidth, bandwidth, unit.bandwidth) + surplus(need.compute, compute, unit.compute);
        }
    }

    /// Every UAV's sums run in the same order, so that two UAVs with the same prices tie exactly.
    SKYBID_HD void total_up(const Costs& costs, const Priced& priced, int j, int cluster, UnitPrices unit) const {
        const Uav& uav = priced.community.uavs[j];
        const double rivals_ghz = priced.clusters.sellers[j].rivals_ghz;
        const auto mining = [&](double sold_ghz) {
            const double spare = max(uav.compute_ghz - sold_ghz, 0.0);
            return costs.mining_reward_coins * (rivals_ghz > 0 ? spare / (spare + rivals_ghz) : 1);
        };
        double bandwidth = 0;
        double compute = 0;
        double utility = 0;
        for (int place = priced.clusters.starts[cluster]; place < priced.clusters.starts[cluster + 1]; ++place) {
            const int link = j * priced.users() + place;
            bandwidth += purchases_.bandwidth_mhz[link];
            compute += purchases_.compute_ghz[link];
            utility += purchases_.utility[link];
        }
        const double payment = unit.bandwidth * bandwidth + unit.compute * compute;
        const double value = payment + mining(compute);
        const double flight =
            costs.flight_coins_per_m *
            ::sqrt(square(costs.altitude_m) + squared_distance(priced.centres[cluster], uav.position));
        offers_[j * clusters_ + cluster] = {unit.bandwidth,
                                            unit.compute,
                                            payment,
                                            utility,
                                            flight,
                                            value - flight - costs.chip_coins(uav.compute_ghz),
                                            value - mining(0) - flight};
        values_[j * clusters_ + cluster] = value;
    }

    Offer* offers_;
    double* values_;
    std::span<float> picks_;
    int* place_of_;  ///< Each user's, among the needs.
    Purchases rationed_;
    Purchases purchases_{};
    int clusters_ = 0;
    double mean_value_ = 0;
};

}  // namespace skybid::stackelberg
