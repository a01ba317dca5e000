#include "host/models/stackelberg/shown.hpp"

namespace skybid::stackelberg {

full::Market Shown::show(const Priced& priced, const Market& offers) {
    offers_.assign(offers.offers.begin(), offers.offers.end());
    picks_.assign(offers.random_picks.begin(), offers.random_picks.end());
    sellers_.clear();
    for (const Seller& seller : std::span(priced.clusters.sellers, priced.uavs())) {
        sellers_.push_back({seller.bandwidth_mhz, seller.compute_ghz});
    }
    const auto demand = [](Appetite appetite) {
        return full::Demand{appetite.least, appetite.worth, appetite.limit_price};
    };
    buyers_.resize(priced.users());
    for (int place = 0; place < priced.users(); ++place) {
        const Need& need = priced.clusters.needs[place];
        buyers_[priced.user_at[place]] = {priced.members[place].cluster, demand(need.bandwidth), demand(need.compute)};
    }
    return {{offers.uavs, offers.clusters, offers_, picks_}, sellers_, buyers_};
}

}  // namespace skybid::stackelberg
