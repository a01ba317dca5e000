#include "host/models/mission_planning/alternation/clocks.hpp"

#include <algorithm>

#include "host/models/mission_planning/plan.hpp"

namespace skybid::mission_planning {
namespace {

/// The clock at which a device spends so much on computing over a mission.
double clock_for_energy(const Problem& problem, double energy_j, int slots) {
    const double j_per_ghz3 = problem.chip_w_per_ghz3 * slots * problem.slot_s;
    return j_per_ghz3 > 0 ? double_math::round_to_float(std::cbrt(max(0.0, energy_j) / j_per_ghz3)) : infinity;
}

/// The multipliers of one kind of constraint, with its excesses as their subgradient.
struct Multipliers {
    explicit Multipliers(int count) : values(count), excess(count) {}

    /// The paper's step: a fixed length along the subgradient.
    void step() {
        constexpr double length = 0.02;
        const double norm = std::sqrt(sum_of(count_of(excess), [&](int i) { return square(excess[i]); }));
        for (int i = 0; i < count_of(values) && norm > 0; ++i) {
            values[i] = max(0.0, values[i] + length / norm * excess[i]);
        }
    }

    [[nodiscard]] double priced_excess() const {
        return sum_of(count_of(values), [&](int i) { return values[i] * excess[i]; });
    }

    std::vector<double> values;
    std::vector<double> excess;
};

/// The UAV's battery needs no multiplier, since the most that computing could take is set aside.
class ClockDual {
  public:
    /// It works in the clocks of this plan.
    ClockDual(const Problem& problem, Plan& plan)
        : problem_(problem),
          plan_(plan),
          slots_(count_of(plan.path_m)),
          devices_(problem.devices),
          received_mbit_(static_cast<std::size_t>(slots_) * devices_),
          upload_j_(devices_),
          battery_(devices_),
          task_(devices_),
          causality_(slots_ * devices_) {
        for (int i = 0; i + devices_ < slots_ * devices_; ++i) {
            const int k = i % devices_;
            received_mbit_[i + devices_] = received_mbit_[i] + uploaded_mbit(problem, plan, i / devices_, k);
            upload_j_[k] += plan.upload_share[i] * problem.sources[k].power_w * problem.slot_s;
        }
    }

    /// Sets the clocks at which the Lagrangian is least. It is linear in the UAV's, so those are at an end.
    void minimise_lagrangian() {
        std::vector<double> later_price(devices_);
        for (int t = slots_ - 1; t > 0; --t) {
            const double gain = sum_of(devices_, [&](int k) {
                later_price[k] += causality_.values[t * devices_ + k];
                return plan_.compute_share[t * devices_ + k] *
                       (problem_.profit_weight + task_.values[k] - later_price[k]);
            });
            plan_.uav_cpu_ghz[t] = gain < 0 ? 0 : problem_.uav_mbit_per_slot / problem_.mbit_per_ghz;
        }
        for (int k = 0; k < devices_; ++k) {
            const double gain = task_.values[k] * problem_.mbit_per_ghz;
            const double cost =
                3 * problem_.chip_w_per_ghz3 * problem_.slot_s * (problem_.energy_weight + battery_.values[k]);
            plan_.device_cpu_ghz[k] = gain > 0 ? min(std::sqrt(gain / cost), top_clock(k)) : 0;
        }
    }

    /// Notes the excesses at the plan's clocks, if every task may fall short by `eta_mbit`.
    Merit measure(double eta_mbit) {
        Merit merit{0, 0};
        for (int k = 0; k < devices_; ++k) {
            const Source& device = problem_.sources[k];
            double offloaded = 0;
            for (int t = 1; t < slots_; ++t) {
                offloaded += computed_mbit(problem_, plan_, t, k);
                causality_.excess[t * devices_ + k] = offloaded - received_mbit_[t * devices_ + k];
            }
            const double local = slots_ * problem_.mbit_per_ghz * plan_.device_cpu_ghz[k];
            const double energy_j = upload_j_[k] + problem_.local_energy_j(local, slots_);
            battery_.excess[k] = energy_j - device.battery_j;
            task_.excess[k] = device.task_mbit - offloaded - local - eta_mbit;
            merit.shortfall = max(merit.shortfall, (device.task_mbit - offloaded - local) / problem_.largest_task_mbit);
            merit.cost += problem_.energy_weight * energy_j - problem_.profit_weight * offloaded;
        }
        return merit;
    }

    /// Returns the dual function at the multipliers that it leaves.
    double step_multipliers(double eta_mbit) {
        double dual = measure(eta_mbit).cost;
        for (Multipliers* kind : {&battery_, &task_, &causality_}) {
            dual += kind->priced_excess();
            kind->step();
        }
        return dual;
    }

    /// A subgradient method's clocks are feasible only in the limit. This slows the UAV to the bits that it has and
    /// that are wanted, and gives each device the rest of its task, as far as its clock and battery allow.
    void repair() {
        const double slack_mbit = 10 * shortfall_tolerance * problem_.largest_task_mbit;
        std::vector<double> offloaded(devices_);
        for (int t = 1; t < slots_; ++t) {
            for (int k = 0; k < devices_; ++k) {
                const double most = min(received_mbit_[t * devices_ + k], problem_.sources[k].task_mbit) + slack_mbit;
                if (const double wanted = computed_mbit(problem_, plan_, t, k);
                    wanted > max(0.0, most - offloaded[k])) {
                    plan_.uav_cpu_ghz[t] *= max(0.0, most - offloaded[k]) / wanted;
                }
            }
            for (int k = 0; k < devices_; ++k) {
                offloaded[k] += computed_mbit(problem_, plan_, t, k);
            }
        }
        for (int k = 0; k < devices_; ++k) {
            const Source& device = problem_.sources[k];
            const double needed = max(0.0, device.task_mbit - offloaded[k]) / (slots_ * problem_.mbit_per_ghz);
            const double affordable = clock_for_energy(problem_, device.battery_j - upload_j_[k], slots_);
            plan_.device_cpu_ghz[k] = min(needed, min(affordable, top_clock(k)));
        }
    }

  private:
    [[nodiscard]] double top_clock(int k) const {
        return problem_.sources[k].local_mbit_per_slot / problem_.mbit_per_ghz;
    }

    const Problem& problem_;
    Plan& plan_;
    int slots_;
    int devices_;
    std::vector<double> received_mbit_;  ///< Before each slot, at [slot * devices + device].
    std::vector<double> upload_j_;
    Multipliers battery_;
    Multipliers task_;
    Multipliers causality_;
};

}  // namespace

void raise_clocks(const Problem& problem, Plan& plan) {
    const int slots = count_of(plan.path_m);
    std::fill(plan.uav_cpu_ghz.begin() + 1, plan.uav_cpu_ghz.end(), problem.uav_mbit_per_slot / problem.mbit_per_ghz);
    for (int k = 0; k < problem.devices; ++k) {
        const Source& device = problem.sources[k];
        const double most_mbit = device.local_limit_mbit(slots);
        double clock_ghz = most_mbit / (slots * problem.mbit_per_ghz);
        if (most_mbit < device.task_mbit || problem.local_energy_j(most_mbit, slots) > device.battery_j) {
            clock_ghz = min(clock_ghz, clock_for_energy(problem, device.battery_j / 2, slots));
        }
        plan.device_cpu_ghz[k] = max(plan.device_cpu_ghz[k], clock_ghz);
    }
}

void rest_idle_uav(const Problem& problem, Plan& plan) {
    for (int t = 0; t < count_of(plan.path_m); ++t) {
        if (sum_of(problem.devices, [&](int k) { return computed_mbit(problem, plan, t, k); }) == 0) {
            plan.uav_cpu_ghz[t] = 0;
        }
    }
}

Merit choose_clocks(const Problem& problem, Plan& plan) {
    constexpr int most_iterations = 100;
    constexpr double threshold = 1e-4;
    Plan tried = plan;
    ClockDual dual(problem, tried);
    const double eta_mbit = dual.measure(0).shortfall * problem.largest_task_mbit;
    Merit best;
    const auto keep_if_best = [&] {
        dual.repair();
        if (const Merit merit = dual.measure(0); merit.beats(best, 0)) {
            best = merit;
            plan.uav_cpu_ghz = tried.uav_cpu_ghz;
            plan.device_cpu_ghz = tried.device_cpu_ghz;
        }
    };
    keep_if_best();
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
        dual.minimise_lagrangian();
        const double lower_bound = dual.step_multipliers(eta_mbit);
        keep_if_best();
        if (best.cost - lower_bound <= threshold) {
            break;
        }
    }
    return best;
}

}  // namespace skybid::mission_planning
