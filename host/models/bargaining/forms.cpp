#include "host/engine/scheme_table.hpp"
#include "host/models/bargaining/policy.hpp"

namespace skybid::bargaining {
namespace {

full::Decision call_plain(const SchemeInfo& info, const Scheme& scheme, const full::Market& market) {
    full::Decision decision;
    if (market.options.empty()) {
        return decision;
    }
    for (const int option : scheme(market)) {
        if (option < 0 || option >= count_of(market.options)) {
            throw Infeasible(info, fmt::format("in slot {}, option {} does not exist", market.slot, option));
        }
        decision.grants.push_back({market.options[option].task, market.options[option].server});
    }
    return decision;
}

void show_options(ViewMaker<full::Market>& views, int tasks, int servers) {
    const auto add_deals = [&](std::string_view name, auto part) {
        using T = decltype(part(Option{}));
        views.scatter<T>(name, {tasks, servers}, [=](const full::Market& market, Slab<T> deals) {
            for (int i = 0; i < count_of(market.tasks); ++i) {
                for (const Option& option : market.tasks[i].options) {
                    if (option.server != own_core) {
                        deals(i, option.server) = part(option);
                    }
                }
            }
        });
    };
    add_deals("has_deal", [](const Option& /*option*/) { return true; });
    add_deals("ghz", [](const Option& option) { return option.ghz; });
    add_deals("price_usd_per_ghz", [](const Option& option) { return option.price_usd_per_ghz; });
    add_deals("qoe", [](const Option& option) { return option.qoe; });
    add_deals("revenue", [](const Option& option) { return option.revenue; });
    views.add("local_qoe", tasks, [](const full::Market& market, int i) {
        for (const Option& option : market.tasks[i].options) {
            if (option.server == own_core) {
                return option.qoe;
            }
        }
        return 0.0F;
    });
}

ArrayViews show_arrays(std::span<const full::Market> markets) {
    ViewMaker views(markets);
    const int tasks = views.axis("tasks", [](const full::Market& market) { return count_of(market.tasks); });
    const int servers = views.fixed_axis("servers", count_of(markets[0].servers));
    views.fixed_axis("uavs", count_of(markets[0].servers) - 1);
    views.fixed_axis("xy", 2);
    views.add("slot", [](const full::Market& market) { return market.slot; });
    views.add("slots", [](const full::Market& market) { return market.slots; });
    views.add("ends_epoch", [](const full::Market& market) { return market.ends_epoch; });
    views.add("task", tasks, [](const full::Market& market, int i) { return Index{market.tasks[i].id}; });
    views.add("user", tasks, [](const full::Market& market, int i) { return Index{market.tasks[i].user}; });
    views.add_member("user_x_m", tasks, &full::Market::tasks, &full::Task::x_m);
    views.add_member("user_y_m", tasks, &full::Market::tasks, &full::Task::y_m);
    views.add_member("size_mbit", tasks, &full::Market::tasks, &full::Task::size_mbit);
    views.add_member("gigacycles", tasks, &full::Market::tasks, &full::Task::gigacycles);
    views.add_member("left_s", tasks, &full::Market::tasks, &full::Task::left_s);
    views.add_member("power_dbm", tasks, &full::Market::tasks, &full::Task::power_dbm);
    views.add_member("user_ghz", tasks, &full::Market::tasks, &full::Task::user_ghz);
    views.add("upload_s", tasks, servers,
              [](const full::Market& market, int i, int j) { return market.tasks[i].upload_s[j]; });
    show_options(views, tasks, servers);
    views.add_member("idle_cores", servers, &Market::servers, &Vacancy::idle_cores);
    views.add_member("free_ghz", servers, &Market::servers, &Vacancy::free_ghz);
    views.add_member("cpu_ghz", servers, &full::Market::sites, &full::Site::cpu_ghz);
    views.add_member("server_x_m", servers, &full::Market::sites, &full::Site::x_m);
    views.add_member("server_y_m", servers, &full::Market::sites, &full::Site::y_m);
    views.add_member("end_x_m", servers, &full::Market::sites, &full::Site::end_x_m);
    views.add_member("end_y_m", servers, &full::Market::sites, &full::Site::end_y_m);
    views.add_count("task_count", tasks);
    return views.finish();
}

void read_offloads(const Answer& answer, const full::Market& market, std::vector<full::Grant>& grants) {
    const Grid servers = answer.grid("server", {"tasks"});
    const bool has_terms = answer.has("ghz") || answer.has("price_usd_per_ghz");
    const Grid ghz = has_terms ? answer.amounts("ghz", {"tasks"}) : Grid{};
    const Grid prices = has_terms ? answer.amounts("price_usd_per_ghz", {"tasks"}) : Grid{};
    for (int i = 0; i < count_of(market.tasks); ++i) {
        if (const int server = answer.index(servers, i); server != none) {
            grants.push_back({market.tasks[i].id, server});
            if (has_terms) {
                grants.back().terms = {ghz(i), prices(i)};
            }
        }
    }
}

void read_arrays(Answer& answer, const full::Market& market, full::Decision& decision) {
    answer.allow_only({"server", "local", "ghz", "price_usd_per_ghz", "move_m", "local_first"});
    decision.grants.clear();
    read_offloads(answer, market, decision.grants);
    if (answer.has("local")) {
        const Grid local = answer.grid("local", {"tasks"});
        for (int i = 0; i < count_of(market.tasks); ++i) {
            if (answer.whole(local, i) != 0) {
                decision.grants.push_back({market.tasks[i].id, own_core});
            }
        }
    }
    decision.moves.clear();
    if (answer.has("move_m")) {
        const Grid moves = answer.amounts("move_m", {"uavs", "xy"});
        for (int uav = 0; uav + 1 < count_of(market.sites); ++uav) {
            decision.moves.push_back({moves(uav, 0), moves(uav, 1)});
        }
    }
    decision.local_first = answer.has("local_first") && answer.whole(answer.amounts("local_first", {})) != 0;
}

Translation<full::Market, full::Decision> translate_policy(const Node& parameters, const Field& settings) {
    const Translation<full::Market, full::Decision>& translation =
        policy_rules(read_with(read_parameters, parameters), settings);
    return translation;
}

}  // namespace

std::vector<SchemeEntry> with_users_schemes(std::vector<SchemeEntry> table, const UserSchemes& added) {
    return make_scheme_table(
        std::move(table), added,
        SchemeForms<SchemeEntry, Scheme>{
            "bargaining", call_plain, {show_arrays, read_arrays}, Rule::by_host, translate_policy});
}

}  // namespace skybid::bargaining
