#include "host/models/stackelberg/offers.hpp"

#include <cmath>

#include "kernels/core/vectorised.hpp"

namespace skybid::stackelberg {
namespace {

struct UnitPrices {
    float bandwidth;
    float compute;
};

UnitPrices fixed_prices(const Parameters& parameters, const Uav& uav) {
    return {parameters.fixed_bandwidth_charge_coins / uav.bandwidth_mhz,
            parameters.fixed_compute_charge_coins / uav.compute_ghz};
}

float ration(Appetite appetite, float price, double& left) {
    const float got = price < appetite.limit_price && left >= appetite.least
                          ? static_cast<float>(min<double>(quantity(appetite, 1.0F / price), left))
                          : 0;
    left -= got;
    return got;
}

}  // namespace

/// Every UAV's sums run in the same order, so that two UAVs with the same prices tie exactly.
template <class Prices>
void OfferTable::total_up(const Parameters& parameters, const Priced& priced, Prices prices) {
    const double coins_per_m =
        parameters.flight_cost_coins_per_j * 0.5 * parameters.uav_mass_kg * parameters.speed_m_per_s;
    clusters_ = priced.grouping.clusters();
    offers_.clear();
    picks_.clear();
    value_sum_ = 0;
    for (int j = 0; j < priced.uavs(); ++j) {
        const Uav& uav = priced.community.uavs[j];
        const double rivals_ghz = priced.clusters.sellers[j].rivals_ghz;
        const auto mining = [&](double sold_ghz) {
            const double spare = max(uav.compute_ghz - sold_ghz, 0.0);
            return parameters.mining_reward_coins * (rivals_ghz > 0 ? spare / (spare + rivals_ghz) : 1);
        };
        picks_.push_back(uav.random_pick);
        for (int k = 0; k < clusters_; ++k) {
            double bandwidth = 0;
            double compute = 0;
            double utility = 0;
            for (int i = j * priced.users() + priced.grouping.starts[k];
                 i < j * priced.users() + priced.grouping.starts[k + 1]; ++i) {
                bandwidth += purchases_.bandwidth_mhz[i];
                compute += purchases_.compute_ghz[i];
                utility += purchases_.utility[i];
            }
            const UnitPrices unit = prices(j, k);
            const double payment = unit.bandwidth * bandwidth + unit.compute * compute;
            const double value = payment + mining(compute);
            const double flight = coins_per_m * std::sqrt(square(parameters.altitude_m) +
                                                          squared_distance(priced.grouping.centres[k], uav.position));
            offers_.push_back({unit.bandwidth, unit.compute, payment, utility, flight,
                               value - flight - parameters.chip_cost(uav.compute_ghz), value - mining(0) - flight});
            value_sum_ += value;
        }
    }
}

void OfferTable::quote_searched(const Parameters& parameters, const Priced& priced) {
    purchases_ = priced.purchases;
    total_up(parameters, priced, [&](int uav, int cluster) {
        const int genome = priced.genomes[priced.pair_index(uav, cluster)];
        const PriceSteps steps = priced.clusters.steps[cluster];
        return UnitPrices{price_at(bandwidth_code(genome), steps.bandwidth),
                          price_at(compute_code(genome), steps.compute)};
    });
}

void OfferTable::quote_fixed(const Parameters& parameters, const Priced& priced, InstructionSet instructions) {
    const int links = priced.uavs() * priced.users();
    rationed_.resize(3 * static_cast<std::size_t>(links));
    purchases_ = {rationed_.data(), row(rationed_.data(), 1, links), row(rationed_.data(), 2, links)};
    place_of_.resize(priced.users());
    for (int place = 0; place < priced.users(); ++place) {
        place_of_[priced.user_at[place]] = place;
    }
    vectorised(instructions, [&] {
        for (int j = 0; j < priced.uavs(); ++j) {
            const Uav& uav = priced.community.uavs[j];
            const UnitPrices unit = fixed_prices(parameters, uav);
            for (int k = 0; k < priced.grouping.clusters(); ++k) {
                double bandwidth_left = uav.bandwidth_mhz;
                double compute_left = uav.compute_ghz;
                for (int member = priced.grouping.starts[k]; member < priced.grouping.starts[k + 1]; ++member) {
                    const int place = place_of_[priced.grouping.members[member].user];
                    const int link = j * priced.users() + place;
                    const Need& need = priced.clusters.needs[place];
                    const float bandwidth = purchases_.bandwidth_mhz[link] =
                        ration(need.bandwidth, unit.bandwidth, bandwidth_left);
                    const float compute = purchases_.compute_ghz[link] =
                        bandwidth > 0 ? ration(need.compute, unit.compute, compute_left) : 0;
                    purchases_.utility[link] = surplus(need.bandwidth, bandwidth, unit.bandwidth) +
                                               surplus(need.compute, compute, unit.compute);
                }
            }
        }
    });
    total_up(parameters, priced,
             [&](int uav, int /*cluster*/) { return fixed_prices(parameters, priced.community.uavs[uav]); });
}

}  // namespace skybid::stackelberg
