#include "host/models/bargaining/store.hpp"

#include <algorithm>
#include <bit>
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

double Store::bytes_per_community(const Context& context, const Sizes& sizes) {
    const double waiting = 2 * sizes.task_capacity * slots_of_interest(sizes, context.parameters.rules) / sizes.slots;
    // Rows of the shared tables are counted in 32 bits.
    if (waiting * sizes.servers > 5e7) {
        return 1e3 * waiting * sizes.servers;
    }
    return sizes.task_capacity * (72 + (context.parameters.radio.draws_sight() ? 12.0 : 8.0) * sizes.servers) +
           8.0 * sizes.epochs * sizes.users + waiting * (145.0 * sizes.servers + 90) +
           8.0 * sizes.servers * sizes.cores + sizes.slots * (4 + 8.0 * context.scheme_count());
}

std::shared_ptr<const Stretches> trace_of(const Context& context) {
    if (!context.data) {
        return nullptr;
    }
    if (context.data->simultaneous != 0) {
        reject("`simultaneous` is for procurement; bargaining always pools the movers, so leave it out");
    }
    const float side_m = context.parameters.laws.area_m;
    return Stretches::of(*context.data, {side_m, side_m}, context.parameters.rules.epoch_s());
}

Path traced_path(const Stretches& trace, const Rules& rules, TrialRandom random, int user, int epochs) {
    Path path(epochs);
    trace.follow([&](int draw) { return random.words(Purpose::trace, user, draw); }, rules.epoch_s(), path);
    return path;
}

Store::Store(const Context& context, const Sizes& sizes, Stream& stream, int capacity)
    : Arrays(stream,
             {sizes.slots, sizes.epochs, sizes.servers, sizes.users, static_cast<int>(sizes.task_capacity),
              context.parameters.radio.draws_sight()},
             capacity),
      parameters_(context.parameters),
      sizes_(sizes),
      trace_(trace_of(context)),
      crowds_(stream, capacity, 1) {}

void Store::prepare(int count) {
    launch(
        stream(), count,
        PrepareTasks{for_kernels(), parameters_.rules, slots_of_interest(sizes_, parameters_.rules), crowds_.data()});
    crowds_.download(count);
    stream().wait();
    const auto [least, most] = std::minmax_element(crowds_.host(), crowds_.host(count));
    if (*least == DrawTasks::overflowed) {
        fail("a trial drew more than the {} tasks for which there is room; try another seed", sizes_.task_capacity);
    }
    capacities_ = {static_cast<int>(std::bit_ceil(static_cast<unsigned>(*most + 1))), sizes_.cores};
}

void Store::fetch_tasks(int count) const {
    const Community& all = for_kernels();
    download(count, all.server, all.user, all.paths, all.first_task, all.tasks, all.los_fading, all.nlos_fading,
             all.sight_draws);
}

void Store::follow_trace(BatchRandom random, int count) {
    for (int index = 0; index < count; ++index) {
        Vec2* paths = community(index).paths;
        for (int user = 0; user < sizes_.users; ++user) {
            const Path path = traced_path(*trace_, parameters_.rules, random[index], user, sizes_.epochs);
            for (int epoch = 0; epoch < sizes_.epochs; ++epoch) {
                row(paths, epoch, sizes_.users)[user] = path[epoch];
            }
        }
    }
    upload(count, for_kernels().paths);
}

void Store::draw(BatchRandom random, int count) {
    if (trace_) {
        follow_trace(random, count);
    }
    launch(stream(), count,
           DrawPlayers{for_kernels(), random, parameters_.laws, parameters_.rules.epoch_s(), trace_ != nullptr});
    launch(stream(), count, DrawTasks{for_kernels(), random, parameters_.laws, parameters_.link_laws()});
    prepare(count);
}

void Store::place() {
    const Community given = community(0);
    given.server[0].end = given.server[0].start;
    // Reading has set only the last entry of `first_task`, which is the number of tasks.
    const int tasks = std::exchange(given.first_task[given.slots], 0);
    for (const Request& request : std::span(given.requests, tasks)) {
        ++given.first_task[request.slot + 1];
    }
    std::partial_sum(given.first_task, given.first_task + given.slots + 1, given.first_task);
    upload(1);
    prepare(1);
}

}  // namespace skybid::bargaining
