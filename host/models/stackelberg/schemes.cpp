#include "host/models/stackelberg/schemes.hpp"

#include <utility>

namespace skybid::stackelberg {

std::vector<SchemeEntry> declared_schemes() {
    return {
        {{"dara", Origin::paper, "UAVs propose by their gain, and each cluster at once takes the best for its users"},
         {[](Pairing& pairing, const Market& market) { pairing.accept_at_once(market, &Offer::users_utility); }}},
        {{"rsa", Origin::baseline, "Each UAV takes a random cluster"},
         {[](Pairing& pairing, const Market& market) { pairing.pick_at_random(market); }}},
        {{"rsfp", Origin::baseline, "Random clusters, at fixed prices"},
         {.match = [](Pairing& pairing, const Market& market) { pairing.pick_at_random(market); },
          .fixed_prices = true}},
        {{"sfa", Origin::baseline, "As dara, but a cluster goes to the UAV that earns most"},
         {[](Pairing& pairing, const Market& market) { pairing.accept_at_once(market, &Offer::uav_utility); }}},
        {{"gaa", Origin::baseline, "Clusters in turn take the UAV that costs them least"},
         {[](Pairing& pairing, const Market& market) { pairing.take_cheapest(market); }}},
        {{"stable", Origin::ours, "Deferred acceptance among the pairs in which both gain"},
         {[](Pairing& pairing, const Market& market) { pairing.accept_deferred(market); }}},
        {{"optimal", Origin::benchmark, "The matching of greatest welfare at these offers"},
         {[](Pairing& pairing, const Market& market) { static_cast<void>(pairing.match_optimally(market)); }}},
    };
}

void Clearing::report(const Priced& priced) {
    priced_.emplace(priced);
    searched_.quote_searched(context.parameters, priced);
    fixed_quoted_ = false;
}

const OfferTable& Clearing::table(const SchemeEntry& scheme) {
    if (!scheme.rule.fixed_prices) {
        return searched_;
    }
    if (!std::exchange(fixed_quoted_, true)) {
        fixed_.quote_fixed(context.parameters, priced(), context.instructions);
    }
    return fixed_;
}

const Settlement& Clearing::settle(const SchemeEntry& scheme) {
    return settle(scheme, pairing.match_checked(scheme, table(scheme).market()));
}

const Settlement& Clearing::settle(const SchemeEntry& scheme, const Pairs& matching) {
    settlement_.settle(priced(), table(scheme), matching);
    return settlement_;
}

}  // namespace skybid::stackelberg
