#include "host/models/stackelberg/settlement.hpp"

namespace skybid::stackelberg {

void Settlement::settle(const Priced& priced, const OfferTable& table, const Pairs& chosen) {
    SKYBID_EXPECT(flaw_in(chosen, table.market()).empty());
    matching = chosen;
    trades.clear();
    spare_ghz.clear();
    income.assign(priced.uavs(), 0.0);
    all_spare_ghz = 0;
    const Purchases& bought = table.purchases();
    for (int uav = 0; uav < priced.uavs(); ++uav) {
        double spare = priced.community.uavs[uav].compute_ghz;
        if (const int cluster = matching[uav]; cluster != none) {
            const Offer& offer = table.market().offer(uav, cluster);
            income[uav] = offer.payment - offer.flight_cost;
            for (int place = priced.grouping.starts[cluster]; place < priced.grouping.starts[cluster + 1]; ++place) {
                if (const int link = uav * priced.users() + place; bought.bandwidth_mhz[link] > 0) {
                    trades.push_back({priced.user_at[place], uav, place, bought.bandwidth_mhz[link],
                                      bought.compute_ghz[link], offer.bandwidth_price, offer.compute_price,
                                      bought.utility[link]});
                    spare -= bought.compute_ghz[link];
                }
            }
        }
        // What rounding leaves of a processor that is sold out must not win the whole reward.
        spare_ghz.push_back(spare > 2e-7 * priced.community.uavs[uav].compute_ghz ? spare : 0);
        all_spare_ghz += spare_ghz.back();
    }
}

double Settlement::uav_utility(const Parameters& parameters, const Priced& priced, int uav, double withheld_ghz) const {
    const double share =
        withheld_ghz > 0 ? (spare_ghz[uav] + withheld_ghz) / (all_spare_ghz + withheld_ghz) : hash_share(uav);
    return income[uav] - parameters.chip_cost(priced.community.uavs[uav].compute_ghz + withheld_ghz) +
           parameters.mining_reward_coins * share;
}

double Settlement::welfare(const Parameters& parameters, const Priced& priced) const {
    double sum = 0;
    for (int uav = 0; uav < priced.uavs(); ++uav) {
        sum += uav_utility(parameters, priced, uav);
    }
    for (const Trade& trade : trades) {
        sum += trade.utility;
    }
    return sum;
}

}  // namespace skybid::stackelberg
