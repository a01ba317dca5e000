#include "host/models/bargaining/store.hpp"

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
    return sizes.task_capacity * (72 + 8.0 * sizes.servers) + 8.0 * sizes.epochs * sizes.users +
           waiting * (145.0 * sizes.servers + 90) + 8.0 * sizes.servers * sizes.cores +
           sizes.slots * (4 + 8.0 * context.scheme_count());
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
    : parameters_(context.parameters),
      sizes_(sizes),
      trace_(trace_of(context)),
      arrays_(stream, {sizes.slots, sizes.epochs, sizes.servers, sizes.users, static_cast<int>(sizes.task_capacity)},
              capacity) {}

Community Store::community(int index) {
    if (uncopied_ > 0) {
        arrays_.download(std::exchange(uncopied_, 0));
        arrays_.stream().wait();
    }
    return arrays_.community(index);
}

void Store::prepare(int count) {
    arrays_.download(count, arrays_.for_kernels().first_task);
    arrays_.stream().wait();
    const int window = slots_of_interest(sizes_, parameters_.rules);
    int most = 0;
    for (int index = 0; index < count; ++index) {
        if (task_count(index) == DrawTasks::overflowed) {
            fail("a trial drew more than the {} tasks for which there is room; try another seed", sizes_.task_capacity);
        }
        const int* first = arrays_.community(index).first_task;
        for (int slot = 0; slot + window <= sizes_.slots; ++slot) {
            most = max(most, first[slot + window] - first[slot]);
        }
    }
    capacities_ = {static_cast<int>(std::bit_ceil(static_cast<unsigned>(most + 1))), sizes_.cores};
    launch(arrays_.stream(), count, PrepareTasks{arrays_.for_kernels(), parameters_.rules});
    uncopied_ = count;
}

void Store::follow_trace(BatchRandom random, int count) {
    for (int index = 0; index < count; ++index) {
        Vec2* paths = arrays_.community(index).paths;
        for (int user = 0; user < sizes_.users; ++user) {
            const Path path = traced_path(*trace_, parameters_.rules, random[index], user, sizes_.epochs);
            for (int epoch = 0; epoch < sizes_.epochs; ++epoch) {
                row(paths, epoch, sizes_.users)[user] = path[epoch];
            }
        }
    }
    arrays_.upload(count, arrays_.for_kernels().paths);
}

void Store::draw(BatchRandom random, int count) {
    if (trace_) {
        follow_trace(random, count);
    }
    launch(
        arrays_.stream(), count,
        DrawPlayers{arrays_.for_kernels(), random, parameters_.laws, parameters_.rules.epoch_s(), trace_ != nullptr});
    launch(arrays_.stream(), count, DrawTasks{arrays_.for_kernels(), random, parameters_.laws});
    prepare(count);
}

void Store::place() {
    const Community given = arrays_.community(0);
    given.server[0].end = given.server[0].start;
    // Reading has set only the last entry of `first_task`, which is the number of tasks.
    const int tasks = std::exchange(given.first_task[given.slots], 0);
    for (const Request& request : std::span(given.requests, tasks)) {
        ++given.first_task[request.slot + 1];
    }
    std::partial_sum(given.first_task, given.first_task + given.slots + 1, given.first_task);
    arrays_.upload(1);
    prepare(1);
}

}  // namespace skybid::bargaining
