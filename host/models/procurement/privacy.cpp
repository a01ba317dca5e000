#include "host/models/procurement/privacy.hpp"

namespace skybid::procurement {

static_assert(sizeof(View) == sizeof(View::load_mbit) + sizeof(View::flight_m), "a UAV's view must hold nothing else");

Views first_views(const Context& context, Community community) {
    community.slots = 1;
    Views views(community.uavs);
    replay(context, community, 0, {{&context.scheme_named("ptero")}}, [&](const Cleared& cleared) {
        for (const Lot& lot : cleared.round.lots) {
            views[lot.uav].push_back(lot.offer.view);
        }
    });
    return views;
}

Views mirrored_views(const Context& context, Community community) {
    constexpr Vec2 shift{256, -128};
    std::vector<Vec2> starts;
    for (const Vec2 start : std::span(community.uav_starts, community.uavs)) {
        starts.push_back(Vec2{start.y, start.x} + shift);
    }
    std::vector<float> x_m(community.task_capacity);
    std::vector<float> y_m(community.task_capacity);
    for (int task = 0; task < community.task_counts[0]; ++task) {
        x_m[task] = community.all_tasks.y_m[task] + shift.x;
        y_m[task] = community.all_tasks.x_m[task] + shift.y;
    }
    community.uav_starts = starts.data();
    community.all_tasks.x_m = x_m.data();
    community.all_tasks.y_m = y_m.data();
    return first_views(context, community);
}

void audit_views(const Views& original, const Views& moved, Finding& finding) {
    const auto alike = [](View a, View b) {
        return std::abs(a.load_mbit - b.load_mbit) <= 0.01F && std::abs(a.flight_m - b.flight_m) <= 0.01F;
    };
    for (int uav = 0; uav < count_of(original); ++uav) {
        finding.check(
            !std::equal(original[uav].begin(), original[uav].end(), moved[uav].begin(), moved[uav].end(), alike), 1,
            [&] {
                return fmt::format(
                    "what UAV {} is shown in the first slot changes when the whole market is mirrored and moved.", uav);
            });
    }
}

void audit_locating(const Round& round, Finding& finding) {
    std::vector<int> sightings(round.tasks.count);
    for (const Lot& lot : round.lots) {
        if (lot.offer.view.flight_m > 0 && count_common(lot.members, lot.members) == 1) {
            for_each_member(lot.members, [&](int task) { ++sightings[task]; });
        }
    }
    for (int task = 0; task < round.tasks.count; ++task) {
        finding.check(sightings[task] >= 3, sightings[task], [&] {
            return fmt::format(
                "in slot {}, {} UAVs are each offered the {:.4g} Mbit of user {} alone. If they pool their flight "
                "distances, they find it at ({}, {}).",
                round.slot, sightings[task], round.tasks.size_mbit[task], round.tasks.user[task], round.tasks.x_m[task],
                round.tasks.y_m[task]);
        });
    }
}

}  // namespace skybid::procurement
