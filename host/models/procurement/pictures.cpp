#include <algorithm>
#include <map>

#include "host/models/procurement/schemes.hpp"

namespace skybid::procurement {
namespace {

Plot draw_tracks(const Community& community, const std::vector<Path>& flights) {
    std::map<int, Path> rides;
    for (int slot = 0; slot < community.slots; ++slot) {
        const Tasks tasks = community.tasks(0, slot);
        for (int task = 0; task < tasks.count; ++task) {
            rides[tasks.user[task]].push_back(tasks.position(task));
        }
    }
    Layer users{Mark::track, "user", 6, {}, Weight::light};
    Layer uavs{Mark::track, "UAV", 5, {}};
    Layer starts{Mark::dots, "UAV's start", 4, {}};
    for (const auto& ride : rides) {
        users.add_path(ride.second);
    }
    for (const Path& flight : flights) {
        uavs.add_path(flight);
        starts.add(flight[0].x, flight[0].y);
    }
    return make_map("tracks", "Tracks over all slots", {users, uavs, starts});
}

Plot draw_offers(const Cleared& cleared) {
    const Round& round = cleared.round;
    const double radius_m = round.rules->coverage_radius_m;
    std::vector<int> counts(round.uavs.size());
    for (const Lot& lot : round.lots) {
        ++counts[lot.uav];
    }
    const auto uav = static_cast<int>(std::max_element(counts.begin(), counts.end()) - counts.begin());
    const Vec2 at = cleared.positions[uav];
    Layer coverage{Mark::circles, "coverage", 2, {}, Weight::light};
    Layer points{Mark::dots, "service point", 2, {}};
    Layer tasks{Mark::dots, "task", 0, {}};
    for (const Lot& lot : round.lots) {
        if (lot.uav == uav) {
            coverage.add(lot.offer.service_point.x, lot.offer.service_point.y, radius_m);
            points.add(lot.offer.service_point.x, lot.offer.service_point.y);
        }
    }
    const double reach_m = radius_m + round.rules->max_flight_m;
    for (int task = 0; task < round.tasks.count; ++task) {
        if (length(round.tasks.position(task) - at) <= 1.6 * reach_m) {
            tasks.add(round.tasks.x_m[task], round.tasks.y_m[task]);
        }
    }
    return make_map("offers", fmt::format("What UAV {} is offered in the first slot", uav),
                    {{Mark::circles, "reach", neutral_style, {{at.x, at.y, reach_m}}},
                     coverage,
                     points,
                     tasks,
                     {Mark::dots, "UAV", 4, {{at.x, at.y}}}});
}

}  // namespace

/// Everyone's tracks, and the first slot's offers to the UAV that has most.
std::vector<Plot> pictures(Clearing& clearing, int slot) {
    if (clearing.is_bound(slot)) {
        return {};
    }
    const Community community = clearing.community();
    std::vector<Plot> plots;
    std::vector<Path> flights;
    for (const Vec2 start : std::span(community.uav_starts, community.uavs)) {
        flights.push_back({start});
    }
    replay(clearing.context, community, clearing.index(), {{&clearing.context.scheme(slot)}},
           [&](const Cleared& cleared) {
               if (cleared.round.slot == 0 && !flights.empty()) {
                   plots.push_back(draw_offers(cleared));
               }
               for (const Win& win : cleared.wins != nullptr ? *cleared.wins : Wins()) {
                   flights[cleared.round.lots[win.lot].uav].push_back(cleared.round.lots[win.lot].offer.service_point);
               }
           });
    plots.insert(plots.begin(), draw_tracks(community, flights));
    return plots;
}

}  // namespace skybid::procurement
