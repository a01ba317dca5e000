#include "host/models/procurement/casa.hpp"

#include <algorithm>
#include <bit>

#include "host/base/memory_limit.hpp"
#include "kernels/core/launch.hpp"

namespace skybid::procurement {
namespace {

/// With a few tasks to a set, a catalogue grows in proportion to the tasks, however dense the crowd.
int usual_set_capacity(Sizes sizes) {
    return static_cast<int>(std::bit_ceil(static_cast<unsigned>(8 * sizes.task_capacity + 8)));
}

}  // namespace

Casa::Tables::Tables(Stream& stream, int communities, int uavs, int words, int sets_each, int offers_each)
    : set_capacity(sets_each),
      offer_capacity(offers_each),
      sets(stream, communities, i64{sets_each} * words),
      loads(stream, communities, sets_each),
      offers(stream, communities, i64{uavs} * offers_each),
      members(stream, communities, i64{uavs} * offers_each * words) {}

Casa::Casa(Stream& stream, const Parameters& parameters, const Markets& markets, int capacity, int fleets)
    : stream_(stream),
      parameters_(parameters),
      markets_(markets),
      sizes_{markets.uavs, markets.slots, markets.task_capacity},
      capacity_(capacity),
      fleets_(fleets),
      words_(words_for(sizes_.task_capacity)),
      positions_(stream, capacity, i64{fleets} * sizes_.uavs),
      set_counts_(stream, capacity, 1),
      offer_counts_(stream, capacity, i64{fleets} * sizes_.uavs) {
    allocate(usual_set_capacity(sizes_));
}

double Casa::bytes_per_community(const Parameters& parameters, Sizes sizes, int fleets, int set_capacity) {
    const int sets = max(set_capacity, usual_set_capacity(sizes));
    const double set_bytes = 8.0 * words_for(sizes.task_capacity);
    return sets * (9 * set_bytes + 84) +
           static_cast<double>(fleets) * sizes.uavs * min(parameters.max_bids, sets) * (set_bytes + sizeof(Offer));
}

void Casa::allocate(int set_capacity) {
    require_memory(capacity_ * bytes_per_community(parameters_, sizes_, fleets_, set_capacity),
                   "a crowd's catalogue of sets");
    tables_.reset();
    tables_ = std::make_unique<Tables>(stream_, capacity_, fleets_ * sizes_.uavs, words_, set_capacity,
                                       min(parameters_.max_bids, set_capacity));
}

template <int Words>
void Casa::launch_kernels(int slot, int count) {
    const Catalogues catalogues{tables_->set_capacity, set_counts_.data(), tables_->sets.data(), tables_->loads.data()};
    const OfferLists lists{fleets_ * sizes_.uavs, tables_->offer_capacity, positions_.data(),
                           offer_counts_.data(),  tables_->offers.data(),  tables_->members.data()};
    launch(stream_, count,
           BuildCatalogue<Words>{markets_, slot, parameters_.coverage_radius_m, parameters_.capacity_mbit, catalogues});
    const MakeOffers<Words> offers{markets_,   count, slot, parameters_.coverage_radius_m, parameters_.max_flight_m,
                                   catalogues, lists};
    launch(stream_, offers.items(), offers);
}

void Casa::run(int slot, int count) {
    SKYBID_EXPECT(slot < sizes_.slots && count <= capacity_);
    upload(count, positions_);
    while (true) {
        switch (words_) {
            case 1: launch_kernels<1>(slot, count); break;
            case 2: launch_kernels<2>(slot, count); break;
            case 4: launch_kernels<4>(slot, count); break;
            default: launch_kernels<16>(slot, count);
        }
        download(count, set_counts_, offer_counts_, tables_->offers, tables_->members);
        stream_.wait();
        if (std::find(set_counts_.host(), set_counts_.host(count), Catalogues::overflowed) == set_counts_.host(count)) {
            return;
        }
        allocate(2 * tables_->set_capacity);
    }
}

OfferLists Casa::offers(int community, int fleet) const {
    SKYBID_EXPECT(community < capacity_ && fleet < fleets_);
    const i64 first = i64{fleet} * sizes_.uavs;
    const int each = tables_->offer_capacity;
    return {sizes_.uavs,
            each,
            positions(community, fleet),
            offer_counts_.host(community) + first,
            row(tables_->offers.host(community), first, each),
            row(tables_->members.host(community), first * each, words_)};
}

std::vector<std::vector<int>> Casa::catalogue(int community) const {
    tables_->sets.download(community + 1);
    stream_.wait();
    std::vector<std::vector<int>> sets(*set_counts_.host(community));
    for (int i = 0; i < count_of(sets); ++i) {
        for_each_task(row(tables_->sets.host(community), i, words_), words_,
                      [&](int task) { sets[i].push_back(task); });
    }
    return sets;
}

}  // namespace skybid::procurement
