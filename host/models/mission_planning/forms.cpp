#include "host/engine/scheme_table.hpp"
#include "host/models/mission_planning/model.hpp"

namespace skybid::mission_planning {
namespace {

std::vector<Mission> call_plain(const SchemeInfo& /*info*/, const Scheme& scheme, const Market& market) {
    return scheme(market);
}

int most_devices(const Market& market) {
    int most = 0;
    for (const Area& area : market.areas) {
        most = max(most, count_of(area));
    }
    return most;
}

ArrayViews show_arrays(std::span<const Market> markets) {
    ViewMaker views(markets);
    const int uavs = views.fixed_axis("uavs", count_of(markets[0].uavs));
    const int areas = views.fixed_axis("areas", count_of(markets[0].areas));
    const int devices = views.axis("devices", most_devices);
    views.fixed_axis("xy", 2);
    views.add("has_plan", uavs, areas,
              [](const Market& market, int u, int a) { return market.quote(u, a).has_value(); });
    const auto add_quotes = [&](std::string_view name, double Quote::*part) {
        views.add(name, uavs, areas,
                  [=](const Market& market, int u, int a) { return market.quote(u, a).value_or(Quote{}).*part; });
    };
    add_quotes("completion_s", &Quote::completion_s);
    add_quotes("area_cost", &Quote::area_cost);
    add_quotes("uav_profit_coins", &Quote::uav_profit_coins);
    add_quotes("objective", &Quote::objective);
    views.add_member("base_x_m", uavs, &Market::uavs, &Uav::base_x_m);
    views.add_member("base_y_m", uavs, &Market::uavs, &Uav::base_y_m);
    views.add_member("speed_m_per_s", uavs, &Market::uavs, &Uav::speed_m_per_s);
    views.add_member("uav_cpu_ghz", uavs, &Market::uavs, &Uav::cpu_ghz);
    views.add_member("battery_kj", uavs, &Market::uavs, &Uav::battery_kj);
    views.add_member("price_coins_per_mbit", uavs, &Market::uavs, &Uav::price_coins_per_mbit);
    views.add("device_count", areas, [](const Market& market, int a) { return count_of(market.areas[a]); });
    const auto add_devices = [&](std::string_view name, float Device::*part) {
        views.add(name, areas, devices, [=](const Market& market, int a, int k) {
            return k < count_of(market.areas[a]) ? market.areas[a][k].*part : 0.0F;
        });
    };
    add_devices("device_x_m", &Device::x_m);
    add_devices("device_y_m", &Device::y_m);
    add_devices("task_mbit", &Device::task_mbit);
    add_devices("device_cpu_ghz", &Device::cpu_ghz);
    add_devices("power_dbm", &Device::power_dbm);
    add_devices("battery_j", &Device::battery_j);
    return views.finish();
}

Plan read_plan(const Answer& answer, int uav, int devices) {
    const int slots = answer.whole(answer.grid("slots", {"uavs"}), uav);
    if (slots == 0) {
        return {};
    }
    const Grid path = answer.grid("path_m", {"uavs", "slots", "xy"});
    const Grid uploads = answer.grid("upload_share", {"uavs", "slots", "devices"});
    const Grid computing = answer.grid("compute_share", {"uavs", "slots", "devices"});
    const Grid uav_clocks = answer.grid("uav_cpu_ghz", {"uavs", "slots"});
    const Grid device_clocks = answer.grid("device_cpu_ghz", {"uavs", "devices"});
    for (const Grid* grid : {&path, &uploads, &computing, &uav_clocks}) {
        if (slots < 0 || slots > grid->lengths[1]) {
            answer.refuse(fmt::format("returned a plan of {} slots for UAV {}, and {} has room for {}", slots, uav,
                                      grid->name, grid->lengths[1]));
        }
    }
    Plan plan;
    for (int t = 0; t < slots; ++t) {
        plan.path_m.push_back({path(uav, t, 0), path(uav, t, 1)});
        plan.uav_cpu_ghz.push_back(uav_clocks(uav, t));
        for (int k = 0; k < devices; ++k) {
            plan.upload_share.push_back(uploads(uav, t, k));
            plan.compute_share.push_back(computing(uav, t, k));
        }
    }
    for (int k = 0; k < devices; ++k) {
        plan.device_cpu_ghz.push_back(device_clocks(uav, k));
    }
    return plan;
}

void read_arrays(Answer& answer, const Market& market, std::vector<Mission>& missions) {
    answer.allow_only({"area", "slots", "path_m", "upload_share", "compute_share", "uav_cpu_ghz", "device_cpu_ghz"});
    const Grid areas = answer.grid("area", {"uavs"});
    missions.clear();
    for (int uav = 0; uav < count_of(market.uavs); ++uav) {
        const int area = answer.index(areas, uav);
        if (area != none) {
            missions.push_back({uav, area});
        }
        if (answer.size() > 1 && area >= 0 && area < count_of(market.areas)) {
            missions.back().plan = read_plan(answer, uav, count_of(market.areas[area]));
        }
    }
}

}  // namespace

std::vector<SchemeEntry> with_users_schemes(std::vector<SchemeEntry> table, const UserSchemes& added) {
    return make_scheme_table(
        std::move(table), added,
        SchemeForms<SchemeEntry, Scheme>{"mission_planning", call_plain, {show_arrays, read_arrays}});
}

}  // namespace skybid::mission_planning
