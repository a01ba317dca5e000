#include "host/models/bargaining/market_store.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

#include "host/base/error.hpp"
#include "kernels/core/launch.hpp"

namespace skybid::bargaining {
namespace {

/// A task is of interest from the start of its epoch until the end of the one in which its deadline passes.
int slots_of_interest(const Sizes& sizes, const Rules& rules) {
    return static_cast<int>(min<double>(sizes.longest_deadline_s / rules.slot_s + 2 + rules.epoch_slots, sizes.slots));
}

}  // namespace

Sizes Sizes::of(const Parameters& parameters) {
    const double chances = static_cast<double>(parameters.slots) * parameters.users;
    const double mean = chances * parameters.laws.task_probability;
    return {parameters.slots,
            divide_up(parameters.slots, parameters.rules.epoch_slots),
            parameters.uavs + 1,
            parameters.users,
            min(chances, std::ceil(mean + 12 * std::sqrt(mean) + 60)),
            parameters.laws.deadline_s.high,
            max(parameters.laws.station_cores.high, parameters.laws.uav_cores.high)};
}

double Sizes::bytes_per_community(const Rules& rules, int schemes) const {
    const double waiting = 2 * task_capacity * slots_of_interest(*this, rules) / slots;
    // Rows of the shared tables are counted in 32 bits.
    if (waiting * servers > 5e7) {
        return 1e3 * waiting * servers;
    }
    return task_capacity * (72 + 8.0 * servers) + 8.0 * epochs * users + waiting * (145.0 * servers + 90) +
           8.0 * servers * cores + slots * (4 + 8.0 * schemes);
}

Sizes GivenMarket::sizes(const Rules& rules) const {
    Sizes found{slots,
                divide_up(slots, rules.epoch_slots),
                count_of(servers),
                count_of(users),
                static_cast<double>(requests.size()),
                0,
                1};
    for (const Request& request : requests) {
        found.longest_deadline_s = max<double>(found.longest_deadline_s, request.deadline_s);
    }
    for (const Server& server : servers) {
        found.cores = max(found.cores, server.cores);
    }
    return found;
}

Path traced_path(const Stretches& trace, const Rules& rules, TrialRandom random, int user, int epochs) {
    Path path(epochs);
    trace.follow([&](int draw) { return random.words(Purpose::trace, user, draw); }, rules.epoch_s(), path);
    return path;
}

MarketStore::MarketStore(Stream& stream, const Parameters& parameters, Sizes sizes, int capacity)
    : stream_(stream),
      parameters_(parameters),
      sizes_(sizes),
      task_capacity_(static_cast<int>(sizes.task_capacity)),
      servers_(stream, capacity, sizes.servers),
      users_(stream, capacity, sizes.users),
      paths_(stream, capacity, i64{sizes.epochs} * sizes.users),
      first_task_(stream, capacity, sizes.slots + 1),
      requests_(stream, capacity, task_capacity_),
      tasks_(stream, capacity, task_capacity_),
      los_fading_(stream, capacity, i64{sizes.servers} * task_capacity_),
      nlos_fading_(stream, capacity, i64{sizes.servers} * task_capacity_) {}

Community MarketStore::for_kernels() const {
    return {sizes_.slots,    sizes_.epochs,      sizes_.servers,     sizes_.users,       task_capacity_,
            servers_.data(), users_.data(),      paths_.data(),      first_task_.data(), requests_.data(),
            tasks_.data(),   los_fading_.data(), nlos_fading_.data()};
}

Community MarketStore::host_view() const {
    return {sizes_.slots,    sizes_.epochs,      sizes_.servers,     sizes_.users,       task_capacity_,
            servers_.host(), users_.host(),      paths_.host(),      first_task_.host(), requests_.host(),
            tasks_.host(),   los_fading_.host(), nlos_fading_.host()};
}

Community MarketStore::for_host() {
    if (uncopied_ > 0) {
        download(std::exchange(uncopied_, 0), servers_, users_, paths_, requests_, tasks_, los_fading_, nlos_fading_);
        stream_.wait();
    }
    return host_view();
}

void MarketStore::prepare(int count) {
    download(count, first_task_);
    stream_.wait();
    const int window = slots_of_interest(sizes_, parameters_.rules);
    int most = 0;
    for (int index = 0; index < count; ++index) {
        if (task_count(index) == DrawTasks::overflowed) {
            fail("a trial drew more than the {} tasks for which there is room; try another seed", task_capacity_);
        }
        const int* first = first_task_.host(index);
        for (int slot = 0; slot + window <= sizes_.slots; ++slot) {
            most = max(most, first[slot + window] - first[slot]);
        }
    }
    capacities_ = {static_cast<int>(std::bit_ceil(static_cast<unsigned>(most + 1))), sizes_.cores};
    launch(stream_, count, PrepareTasks{for_kernels(), parameters_.rules});
    uncopied_ = count;
}

void MarketStore::draw(BatchRandom random, int count, const Stretches* trace) {
    if (trace != nullptr) {
        for (int index = 0; index < count; ++index) {
            for (int user = 0; user < sizes_.users; ++user) {
                const Path path = traced_path(*trace, parameters_.rules, random[index], user, sizes_.epochs);
                for (int epoch = 0; epoch < sizes_.epochs; ++epoch) {
                    row(paths_.host(index), epoch, sizes_.users)[user] = path[epoch];
                }
            }
        }
        upload(count, paths_);
    }
    launch(stream_, count,
           DrawPlayers{for_kernels(), random, parameters_.laws, parameters_.rules.epoch_s(), trace != nullptr});
    launch(stream_, count, DrawTasks{for_kernels(), random, parameters_.laws});
    prepare(count);
}

void MarketStore::place(const GivenMarket& market) {
    const Community own = host_view();
    std::copy(market.servers.begin(), market.servers.end(), own.server);
    std::copy(market.users.begin(), market.users.end(), own.user);
    std::copy(market.requests.begin(), market.requests.end(), own.requests);
    for (int epoch = 0; epoch < own.epochs; ++epoch) {
        for (int user = 0; user < own.users; ++user) {
            row(own.paths, epoch, own.users)[user] = market.paths[user][min(epoch, count_of(market.paths[user]) - 1)];
        }
    }
    for (int task = 0; task < count_of(market.requests); ++task) {
        ++own.first_task[market.requests[task].slot + 1];
        for (int server = 0; server < own.servers; ++server) {
            const Fading fading = row(market.fading.data(), task, own.servers)[server];
            row(own.los_fading, server, task_capacity_)[task] = fading.los;
            row(own.nlos_fading, server, task_capacity_)[task] = fading.nlos;
        }
    }
    std::partial_sum(own.first_task, own.first_task + own.slots + 1, own.first_task);
    upload(1, servers_, users_, paths_, first_task_, requests_, los_fading_, nlos_fading_);
    prepare(1);
}

}  // namespace skybid::bargaining
