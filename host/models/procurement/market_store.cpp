#include "host/models/procurement/market_store.hpp"

#include <algorithm>

#include "kernels/core/launch.hpp"

namespace skybid::procurement {

Sizes Community::sizes() const {
    Sizes sizes{count_of(uav_starts), count_of(slots), 0};
    for (const SlotData& slot : slots) {
        sizes.task_capacity = max(sizes.task_capacity, count_of(slot.tasks));
    }
    return sizes;
}

MarketStore::MarketStore(Stream& stream, Sizes sizes, int capacity, bool traced)
    : stream_(stream),
      sizes_(sizes),
      has_trace_(traced),
      uav_starts_(stream, capacity, sizes.uavs),
      battery_wh_(stream, capacity, sizes.uavs),
      unit_costs_(stream, capacity, i64{sizes.slots} * sizes.uavs),
      task_counts_(stream, capacity, sizes.slots),
      x_m_(stream, capacity, i64{sizes.slots} * sizes.task_capacity),
      y_m_(stream, capacity, i64{sizes.slots} * sizes.task_capacity),
      size_mbit_(stream, capacity, i64{sizes.slots} * sizes.task_capacity),
      users_(stream, capacity, i64{sizes.slots} * sizes.task_capacity),
      traced_(stream, capacity, traced ? i64{sizes.slots} * sizes.task_capacity : 0) {}

Markets MarketStore::for_kernels() const {
    return {sizes_.uavs,          sizes_.slots,
            sizes_.task_capacity, uav_starts_.data(),
            battery_wh_.data(),   unit_costs_.data(),
            task_counts_.data(),  {0, x_m_.data(), y_m_.data(), size_mbit_.data(), users_.data()}};
}

Markets MarketStore::for_host() const {
    return {sizes_.uavs,          sizes_.slots,
            sizes_.task_capacity, uav_starts_.host(),
            battery_wh_.host(),   unit_costs_.host(),
            task_counts_.host(),  {0, x_m_.host(), y_m_.host(), size_mbit_.host(), users_.host()}};
}

void MarketStore::draw(const Parameters& parameters, BatchRandom random, int count) {
    upload(count, traced_);
    launch(
        stream_, count,
        DrawMarkets{for_kernels(), random, parameters.laws, parameters.slot_s, has_trace_ ? traced_.data() : nullptr});
    download(count, uav_starts_, battery_wh_, unit_costs_, task_counts_, x_m_, y_m_, size_mbit_, users_);
}

void MarketStore::place(const Community& community) {
    const Markets markets = for_host();
    std::copy(community.uav_starts.begin(), community.uav_starts.end(), markets.uav_starts);
    std::copy(community.battery_wh.begin(), community.battery_wh.end(), markets.battery_wh);
    given_bids_.clear();
    for (int slot = 0; slot < sizes_.slots; ++slot) {
        const SlotData& given = community.slots[slot];
        std::copy(given.unit_costs.begin(), given.unit_costs.end(), markets.costs(0, slot));
        given_bids_.push_back(given.unit_bids);
        markets.task_counts[slot] = count_of(given.tasks);
        const Tasks tasks = markets.tasks(0, slot);
        for (int i = 0; i < tasks.count; ++i) {
            tasks.x_m[i] = given.tasks[i].position.x;
            tasks.y_m[i] = given.tasks[i].position.y;
            tasks.size_mbit[i] = given.tasks[i].size_mbit;
            tasks.user[i] = given.tasks[i].user;
        }
    }
    upload(1, task_counts_, x_m_, y_m_, size_mbit_);
}

const float* MarketStore::unit_bids(int index, int slot) const {
    return given_bids_.empty() || given_bids_[slot].empty() ? row(unit_costs_.host(index), slot, sizes_.uavs)
                                                            : given_bids_[slot].data();
}

Community MarketStore::community(int index) const {
    const Markets markets = for_host();
    Community copy{{uav_starts_.host(index), uav_starts_.host(index + 1)},
                   {battery_wh_.host(index), battery_wh_.host(index + 1)},
                   std::vector<SlotData>(sizes_.slots)};
    for (int slot = 0; slot < sizes_.slots; ++slot) {
        const Tasks tasks = markets.tasks(index, slot);
        copy.slots[slot].unit_costs.assign(markets.costs(index, slot), markets.costs(index, slot + 1));
        copy.slots[slot].unit_bids = given_bids_.empty() ? std::vector<float>() : given_bids_[slot];
        for (int i = 0; i < tasks.count; ++i) {
            copy.slots[slot].tasks.push_back({tasks.user[i], tasks.position(i), tasks.size_mbit[i]});
        }
    }
    return copy;
}

}  // namespace skybid::procurement
