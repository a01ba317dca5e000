#include "host/models/mission_planning/batch_planner.hpp"

#include <algorithm>

#include "kernels/core/launch_packs.hpp"

namespace skybid::mission_planning {
namespace {

// A larger pool holds more searches of each size, so its packs are fuller and more even.
constexpr std::size_t cpu_pool_bytes = 128 << 20;
constexpr int cpu_seats = 1024;
constexpr int gpu_seats = 1 << 17;

/// A lane would take seconds over a larger schedule, and hold up all the others.
constexpr std::size_t gpu_lane_bytes = 1 << 20;

std::size_t seat_bytes(Room room) {
    Scratch sizes;
    static_cast<void>(Search(sizes, room));
    return sizes.used();
}

/// Of one lane, under any variant.
std::size_t schedule_bytes(Room room) {
    const auto with_groups = [&](int groups) {
        return pack_scratch_bytes<double>(SolveSchedules{}, SolveSchedules::kind_of(room.devices, groups, room.slots));
    };
    return max(with_groups(1), with_groups(room.devices));
}

Room room_on(const Stream& stream, Room wanted) {
    const std::size_t limit = min(gpu_lane_bytes, stream.scratch_limit / Interleaved::lanes);
    while (stream.device().is_gpu() && wanted.slots > 1 && schedule_bytes(wanted) > limit) {
        --wanted.slots;
    }
    return wanted;
}

}  // namespace

BatchPlanner::BatchPlanner(Stream& stream, const SearchRules& rules, int most_devices)
    : stream_(stream),
      rules_(rules),
      room_(room_on(stream, {max(most_devices, 1), rules.physics.max_slots})),
      memory_(stream) {}

double BatchPlanner::host_bytes(Room room) {
    room.devices = max(room.devices, 1);
    const std::size_t pool = clamp(cpu_pool_bytes, seat_bytes(room), cpu_seats * seat_bytes(room));
    return static_cast<double>(pool + seat_bytes(room) + most_pack_bytes(schedule_bytes(room)));
}

Pool BatchPlanner::lay_out_pool(i64 plans) {
    const bool is_gpu = stream_.device().is_gpu();
    const std::size_t each = seat_bytes(room_);
    const auto fitting =
        static_cast<i64>((is_gpu ? stream_.scratch_limit / 2 : cpu_pool_bytes) / (each + sizeof(Search)));
    const auto seats = static_cast<int>(clamp<i64>(min(plans, fitting), 1, is_gpu ? gpu_seats : cpu_seats));
    Scratch sizes;
    static_cast<void>(Pool(sizes, seats, room_, each));
    Scratch memory(memory_.reserve(sizes.used()));
    return {memory, seats, room_, each};
}

int BatchPlanner::take_steps(const Pool& pool) {
    stream_.sort_segments(pool.keys, pool.seats, 1);
    const std::vector<ValueCount> kinds = stream_.count_values({1, pool.seats, 0, pool.kinds, PackKind::bits});
    const auto first_of = [&](int family) {
        return std::partition_point(kinds.begin(), kinds.end(),
                                    [&](ValueCount kind) { return PackKind(kind.value).family() < family; });
    };
    const SortedItems schedules{pool.keys, {kinds.begin(), first_of(ProposePaths::family)}};
    const SortedItems proposals{pool.keys + schedules.count(),
                                {first_of(ProposePaths::family), first_of(ProposePaths::family + 1)}};
    launch_packs(stream_, schedules, SolveSchedules{pool.searches});
    launch_packs(stream_, proposals, ProposePaths{pool.searches});
    return schedules.count() + proposals.count();
}

void BatchPlanner::plan(const PlanList& plans) {
    if (plans.count() == 0) {
        return;
    }
    SteerSearches steer{rules_, plans, lay_out_pool(plans.count())};
    while (steer.busy_seats > 0 || steer.next_plan < plans.count()) {
        if (steer.next_plan >= plans.count()) {
            steer.pool.seats = steer.busy_seats;  // The free ones are of no more use.
        }
        launch<Teams::lanes>(stream_, steer.pool.seats, steer);
        steer.next_plan += steer.pool.seats - steer.busy_seats;
        steer.busy_seats = take_steps(steer.pool);
    }
}

}  // namespace skybid::mission_planning
