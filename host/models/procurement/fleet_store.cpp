#include "host/models/procurement/fleet_store.hpp"

#include "kernels/core/launch.hpp"

namespace skybid::procurement {
namespace {

/// Wang and Duan's value of a limited capacity over time, for uniform margins. The table starts as zeros.
void tabulate_job_values(int slots, double* values) {
    for (int n = 0; n + 1 < slots; ++n) {
        const double* now = row(values, n, slots + 1);
        for (int k = 1; k <= slots; ++k) {
            row(values, n + 1, slots + 1)[k] = now[k] + square(1 - (now[k] - now[k - 1])) / 4;
        }
    }
}

}  // namespace

FleetStore::FleetStore(Stream& offering, Stream& clearing, const Rules& rules, const Community& markets, Plan plan)
    : offering_(offering),
      clearing_(clearing),
      plan_(plan),
      uavs_(i64{plan.fleets} * markets.uavs),
      positions_(offering, plan.capacity, uavs_),
      places_(offering, plan.capacity, uavs_),
      left_j_(clearing, plan.capacity, uavs_),
      markups_(clearing, plan.capacity, uavs_),
      accounts_(clearing, plan.capacity, plan.fleets),
      job_values_(clearing, plan.values_jobs ? markets.slots : 0, markets.slots + 1),
      view_{markets,        rules,           {plan.fleets, 0, 0, for_clearing(positions_), for_clearing(places_)},
            left_j_.data(), markups_.data(), accounts_.data()} {
    if (plan.values_jobs) {
        tabulate_job_values(markets.slots, job_values_.host());
        job_values_.upload(markets.slots);
        view_.job_values = job_values_.data();
    }
}

void FleetStore::start(int count) {
    launch(clearing_, count, StartFleets{view_});
    send_positions(count);
}

void FleetStore::send_positions(int count) const {
    if (is_on_host()) {
        positions_.upload(count);
    }
}

void FleetStore::make_offers(Casa& casa, int slot, int count) {
    OfferLists& own = view_.lists;
    if (own.capacity != casa.offers_each()) {
        own.capacity = casa.offers_each();
        own.words = casa.words();
        lists_.reset();
        lists_ = std::make_unique<Lists>(Lists{{offering_, plan_.capacity, uavs_ * own.capacity},
                                               {offering_, plan_.capacity, uavs_ * own.capacity * own.words}});
        own.offers = for_clearing(lists_->offers);
        own.members = for_clearing(lists_->members);
    }
    casa.make_offers(slot, count,
                     {own.fleets, own.capacity, own.words, positions_.data(), places_.data(), lists_->offers.data(),
                      lists_->members.data()});
    if (is_on_host()) {
        download(count, places_, lists_->offers, lists_->members);
    }
}

}  // namespace skybid::procurement
