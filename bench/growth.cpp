#include <tuple>

#include "bench/support.hpp"

namespace skybid::bench {
namespace {

void add_sizes(const char* model, const char* scheme,
               const std::vector<std::tuple<const char*, const char*, u64>>& sizes) {
    for (const auto& [name, changes, trials] : sizes) {
        add(fmt::format("growth/{}/{}", model, name), whole_trials(model, scheme, changes, trials));
    }
}

void add_all() {
    add_sizes("double_auction", "sbda_ld",
              {{"20x20", "{}", 1024},
               {"200x200", "{uavs = 200, servers = 200}", 16},
               {"1000x1000", "{uavs = 1000, servers = 1000}", 1}});
    add_sizes(
        "stackelberg", "dara",
        {{"5x40", "{}", 64}, {"50x400", "{uavs = 50, users = 400}", 1}, {"50x500", "{uavs = 50, users = 500}", 1}});
    add_sizes("procurement", "ptero", {{"15x55", "{}", 16}, {"150x550", "{uavs = 150, users = 550}", 1}});
    add_sizes(
        "bargaining", "tjcct",
        {{"500_slots", "{}", 16}, {"5000_slots", "{slots = 5000}", 16}, {"200x20", "{users = 200, uavs = 20}", 2}});
    add_sizes("mission_planning", "joint",
              {{"5x5", "{}", 16},
               {"16x16", "{uavs = 16, areas = 16}", 1},
               {"one_plan_64_devices", "{uavs = 1, areas = 1, devices = 64, max_slots = 4000}", 1},
               {"one_plan_1500_slots", "{uavs = 1, areas = 1, devices = 6, slot_s = 0.01, max_slots = 4000}", 1}});
    // The paper's Figs. 7 and 8, which plot running time.
    for (const int uavs : {5, 15, 25}) {
        for (const int users : {35, 55, 75}) {
            const std::string round =
                fmt::format("{{uavs = {}, users = {}, slots = 1, active_share = 1}}", uavs, users);
            add(fmt::format("procurement_fig07/{}x{}/optimal", uavs, users),
                whole_trials("procurement", "optimal", round, 16));
            add(fmt::format("procurement_fig07/{}x{}/ptero", uavs, users),
                whole_trials("procurement", "ptero", round, 64));
            add(fmt::format("procurement_fig08/{}x{}/ptero", uavs, users - 5),
                whole_trials("procurement", "ptero", fmt::format("{{uavs = {}, users = {}}}", uavs, users - 5), 8));
        }
    }
}

const Registration registration(add_all);

}  // namespace
}  // namespace skybid::bench
