#include "host/models/bargaining/policy.hpp"

#include <algorithm>

namespace skybid::bargaining {
namespace {

/// What a policy's arrays look like.
struct Layout {
    Parameters parameters;
    int rows;
    bool has_moves;

    /// A task's own core comes first, and then each server.
    [[nodiscard]] static int places(int servers) { return servers + 1; }
    [[nodiscard]] int action_size(int servers) const {
        return rows * places(servers) + (has_moves ? 2 * (servers - 1) : 0);
    }

    /// Calls visit(task, row) on the oldest tasks that have an option.
    template <class Visit>
    void for_each_row(const full::Market& market, Visit visit) const {
        int row = 0;
        for (auto task = market.tasks.begin(); task != market.tasks.end() && row < rows; ++task) {
            if (!task->options.empty()) {
                visit(*task, row++);
            }
        }
    }
};

/// The mean number of tasks whose deadline has not passed. Most of those have started, or have no option.
int usual_rows(const Parameters& parameters) {
    const Laws& laws = parameters.laws;
    const double life_slots = (laws.deadline_s.low + laws.deadline_s.high) / 2.0 / parameters.rules.slot_s;
    const double alive =
        parameters.users * double{laws.task_probability} * clamp<double>(life_slots, 1, parameters.slots);
    return round_up(static_cast<int>(clamp(alive, 16.0, 4096.0)), 8);
}

void observe_tasks(const Layout& layout, int rows, int places, ViewMaker<full::Market>& views) {
    const Laws& laws = layout.parameters.laws;
    views.scatter<float>(
        "tasks", {rows, views.fixed_axis("task columns", 6)}, [&](const full::Market& market, Slab<float> out) {
            layout.for_each_row(market, [&](const full::Task& task, int row) {
                out(row, 0) = 1;
                out(row, 1) = scaled(task.size_mbit, laws.task_size_mbit.high);
                out(row, 2) = scaled(task.gigacycles, 1e-3 * laws.task_size_mbit.high * laws.task_cycles_per_bit.high);
                out(row, 3) = scaled(task.left_s, laws.deadline_s.high);
                out(row, 4) = scaled(task.x_m, laws.area_m);
                out(row, 5) = scaled(task.y_m, laws.area_m);
            });
        });
    const auto add_options = [&](std::string_view name, auto entry) {
        views.scatter<float>(name, {rows, places}, [&](const full::Market& market, Slab<float> out) {
            layout.for_each_row(market, [&](const full::Task& task, int row) {
                for (const Option& option : task.options) {
                    out(row, option.server + 1) = entry(market, option);
                }
            });
        });
    };
    add_options("qoe", [](const full::Market& /*market*/, const Option& option) { return min(option.qoe, 1.0F); });
    add_options("revenue",
                [](const full::Market& /*market*/, const Option& option) { return min(option.revenue, 1.0F); });
    add_options("ghz", [](const full::Market& market, const Option& option) {
        return option.server == own_core ? 1 : min(option.ghz / market.sites[option.server].cpu_ghz, 1.0F);
    });
}

ArrayViews observe(const Layout& layout, std::span<const full::Market> markets) {
    const Laws& laws = layout.parameters.laws;
    const int count = count_of(markets[0].servers);
    ViewMaker views(markets);
    views.fixed_axis("scores", layout.action_size(count));
    observe_tasks(layout, views.fixed_axis("rows", layout.rows), views.fixed_axis("places", Layout::places(count)),
                  views);
    const std::vector axes{views.fixed_axis("servers", count), views.fixed_axis("server columns", 7)};
    views.scatter<float>("servers", axes, [&](const full::Market& market, Slab<float> out) {
        for (int j = 0; j < count; ++j) {
            const full::Site& site = market.sites[j];
            out(j, 0) = scaled(market.servers[j].idle_cores, max(laws.station_cores.high, laws.uav_cores.high));
            out(j, 1) = scaled(market.servers[j].free_ghz, site.cpu_ghz);
            out(j, 2) = scaled(site.cpu_ghz, max(laws.station_cpu_ghz.high, laws.uav_cpu_ghz.high));
            out(j, 3) = scaled(site.x_m, laws.area_m);
            out(j, 4) = scaled(site.y_m, laws.area_m);
            out(j, 5) = scaled(site.end_x_m, laws.area_m);
            out(j, 6) = scaled(site.end_y_m, laws.area_m);
        }
    });
    views.add("slot", views.fixed_axis("slot columns", 2), [](const full::Market& market, int column) {
        return column == 0 ? scaled(market.slot, market.slots) : static_cast<float>(market.ends_epoch);
    });
    return views.finish();
}

/// Grants options by falling score, for as long as they fit.
class Granter {
  public:
    explicit Granter(const Layout& layout) : layout_(layout) {}

    void operator()(Answer& answer, const full::Market& market, full::Decision& decision) {
        const Grid scores = read_scores(answer);
        const int places = Layout::places(count_of(market.servers));
        wishes_.clear();
        layout_.for_each_row(market, [&](const full::Task& task, int row) {
            for (const Option& option : task.options) {
                if (const double score = scores(row * places + option.server + 1); score >= 0) {
                    wishes_.push_back({min(score, 1.0), &option});
                }
            }
        });
        grant(market, decision.grants);
        decision.moves.clear();
        for (int at = layout_.rows * places; at < scores.lengths[0]; at += 2) {
            const double x = clamp(scores(at), -1.0, 1.0);
            const double y = clamp(scores(at + 1), -1.0, 1.0);
            const double metres = layout_.parameters.rules.reach_m() / max(std::sqrt(x * x + y * y), 1.0);
            decision.moves.push_back({metres * x, metres * y});
        }
    }

  private:
    struct Wish {
        double score;
        const Option* option;
    };

    /// Few are granted in a slot, so the best is found afresh each time, and what no longer fits is dropped.
    void grant(const full::Market& market, std::vector<full::Grant>& grants) {
        rooms_.clear();
        for (const Vacancy& server : market.servers) {
            rooms_.push_back({server.idle_cores, server.free_ghz, 0, 0});
        }
        grants.clear();
        while (!wishes_.empty()) {
            const auto lower = [](const Wish& a, const Wish& b) { return a.score < b.score; };
            const Option& best = *std::max_element(wishes_.begin(), wishes_.end(), lower)->option;
            grants.push_back({best.task, best.server});
            if (best.server != own_core) {
                rooms_[best.server].take(best.ghz);
            }
            std::erase_if(wishes_, [&](const Wish& wish) {
                const Option& other = *wish.option;
                if (other.task == best.task || other.server != best.server) {
                    return other.task == best.task;
                }
                return best.server == own_core ? other.user == best.user : !rooms_[best.server].fits(other.ghz);
            });
        }
    }

    Layout layout_;
    std::vector<Wish> wishes_;
    std::vector<Room> rooms_;
};

}  // namespace

PolicyRules<full::Market, full::Decision> policy_rules(const Parameters& parameters, const Field& settings) {
    settings.allow_only({"max_tasks", "moves"});
    const Layout layout{parameters,
                        settings.find("max_tasks") ? settings["max_tasks"].index(1, 4096) : usual_rows(parameters),
                        settings.find("moves") && settings["moves"].boolean()};
    return {{[layout](std::span<const full::Market> markets) { return observe(layout, markets); }, Granter(layout)},
            layout.action_size(parameters.uavs + 1)};
}

}  // namespace skybid::bargaining
