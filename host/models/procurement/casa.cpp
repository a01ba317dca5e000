#include "host/models/procurement/casa.hpp"

#include <algorithm>
#include <bit>

#include "host/base/memory_limit.hpp"
#include "kernels/core/launch.hpp"

namespace skybid::procurement {
namespace {

/// With a few tasks to a set, a catalogue grows in proportion to the tasks, however dense the crowd.
int usual_set_capacity(int tasks) { return static_cast<int>(std::bit_ceil(static_cast<unsigned>(8 * tasks + 8))); }

/// Calls use(words), with the number as a constant of the compiler's.
template <class Use>
void with_width(int words, Use use) {
    switch (words) {
        case 1: return use(std::integral_constant<int, 1>());
        case 2: return use(std::integral_constant<int, 2>());
        case 4: return use(std::integral_constant<int, 4>());
        default: return use(std::integral_constant<int, 16>());
    }
}

}  // namespace

Casa::Tables::Tables(Stream& stream, int communities, int words, int sets_each)
    : set_capacity(sets_each),
      counts(stream, communities, 1),
      spoilt(stream, communities, 1),
      sets(stream, communities, i64{sets_each} * words),
      loads(stream, communities, sets_each) {}

Casa::Casa(Stream& stream, const Rules& rules, const Markets& markets, int capacity)
    : stream_(stream),
      rules_(rules),
      markets_(markets),
      capacity_(capacity),
      words_(words_for(markets.task_capacity)),
      tables_(std::make_unique<Tables>(stream, capacity, words_, usual_set_capacity(markets.task_capacity))) {}

double Casa::bytes_per_community(const Rules& rules, Sizes sizes, int fleets, int set_capacity) {
    constexpr double round_bytes_per_offer = 112;
    const int sets = max(set_capacity, usual_set_capacity(sizes.task_capacity));
    const double set_bytes = 8.0 * words_for(sizes.task_capacity);
    const double offers = static_cast<double>(sizes.uavs) * min(rules.max_bids, sets);
    return sets * (9 * set_bytes + 100) + offers * (fleets * (set_bytes + sizeof(Offer)) + round_bytes_per_offer);
}

Catalogues Casa::catalogues() const {
    return {tables_->set_capacity, tables_->counts.data(), tables_->spoilt.data(), tables_->sets.data(),
            tables_->loads.data()};
}

void Casa::build_catalogues(int slot, int count) {
    SKYBID_EXPECT(slot < markets_.slots && count <= capacity_);
    with_width(words_, [&](auto words) {
        launch(stream_, count,
               BuildCatalogue<words>{markets_, slot, rules_.coverage_radius_m, rules_.capacity_mbit, catalogues()});
    });
}

void Casa::make_offers(int slot, int count, const OfferLists& lists) {
    with_width(words_, [&](auto words) {
        launch<Teams::lanes>(stream_, count * lists.fleets * markets_.uavs,
                             MakeOffers<words>{markets_, rules_, slot, catalogues(), lists});
    });
}

bool Casa::is_spoilt(int count) const {
    tables_->spoilt.download(count);
    stream_.wait();
    return std::count(tables_->spoilt.host(), tables_->spoilt.host(count), 0) < count;
}

void Casa::enlarge(int fleets) {
    const int sets = 2 * tables_->set_capacity;
    // A GPU that has no room says so itself, and then gets a smaller batch.
    require_memory(
        (stream_.device().is_gpu() ? 1 : capacity_) *
            bytes_per_community(rules_, {markets_.uavs, markets_.slots, markets_.task_capacity}, fleets, sets),
        "a crowd's catalogue of sets");
    tables_.reset();
    tables_ = std::make_unique<Tables>(stream_, capacity_, words_, sets);
}

std::vector<std::vector<int>> Casa::catalogue(int community) const {
    download(community + 1, tables_->counts, tables_->sets);
    stream_.wait();
    std::vector<std::vector<int>> sets(*tables_->counts.host(community));
    for (int i = 0; i < count_of(sets); ++i) {
        for_each_task(row(tables_->sets.host(community), i, words_), words_,
                      [&](int task) { sets[i].push_back(task); });
    }
    return sets;
}

}  // namespace skybid::procurement
