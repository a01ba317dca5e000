#include "host/models/mission_planning/alternation/least_flight.hpp"

#include "host/models/mission_planning/alternation/clocks.hpp"
#include "host/models/mission_planning/alternation/path_step.hpp"
#include "host/models/mission_planning/alternation/shares.hpp"
#include "host/models/mission_planning/plan.hpp"

namespace skybid::mission_planning {
namespace {

/// A schedule of least cost uploads no bit to spare, which would pin the path where it is. This gives each slot's idle
/// airtime to those who upload in it, as far as their batteries allow.
void fill_airtime(const Problem& problem, Plan& plan) {
    const int slots = count_of(plan.path_m);
    const auto share = [&](int t, int k) -> double& { return plan.upload_share[t * problem.devices + k]; };
    std::vector<double> growth(slots);
    for (int t = 0; t < slots; ++t) {
        const double used = sum_of(problem.devices, [&](int k) { return share(t, k); });
        growth[t] = used > 0 ? max(0.0, 1 / used - 1) : 0;
    }
    for (int k = 0; k < problem.devices; ++k) {
        const Source& device = problem.sources[k];
        const double local_j = problem.local_energy_j(slots * problem.mbit_per_ghz * plan.device_cpu_ghz[k], slots);
        const double affordable = (device.battery_j - local_j) / (device.power_w * problem.slot_s) -
                                  sum_of(slots, [&](int t) { return share(t, k); });
        const double offered = sum_of(slots, [&](int t) { return growth[t] * share(t, k); });
        for (int t = 0; t < slots && offered > 0; ++t) {
            share(t, k) *= 1 + growth[t] * clamp(affordable / offered, 0.0, 1.0);
        }
    }
}

}  // namespace

void minimise_flight(const Problem& problem, Plan& plan, const StopFlag* stop) {
    constexpr int most_rounds = 20;
    constexpr double worthwhile = 1e-3;
    for (int round = 0; round < most_rounds; ++round) {
        Plan next = plan;
        fill_airtime(problem, next);
        const double saved = step_path(problem, next, stop);
        if (saved == 0) {
            return;
        }
        raise_clocks(problem, next);
        choose_shares(problem, next, stop);
        if (!choose_clocks(problem, next).is_feasible()) {
            return;
        }
        rest_idle_uav(problem, next);
        plan = std::move(next);
        if (saved < worthwhile) {
            return;
        }
    }
}

}  // namespace skybid::mission_planning
