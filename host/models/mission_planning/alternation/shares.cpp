#include "host/models/mission_planning/alternation/shares.hpp"

#include <initializer_list>

#include "host/models/mission_planning/plan.hpp"
#include "host/solvers/clp.hpp"

namespace skybid::mission_planning {
namespace {

/// Bits count in units of the largest task. Each device has three columns at each step: its upload, its share of the
/// CPU in the next slot, and what then still waits, which makes causality sparse. The paper's eta is the last column.
class ShareProgramme {
  public:
    ShareProgramme(const Problem& problem, const Plan& plan)
        : problem_(problem),
          steps_(count_of(plan.path_m) - 1),
          row_low_(offload_row(problem.devices), -COIN_DBL_MAX),
          row_high_(row_low_.size(), 1) {
        const double scale = shortfall_cost * cost_scale(problem, steps_ + 1);
        for (int k = 0; k < problem.devices; ++k) {
            bound_rows(k, plan.device_cpu_ghz[k]);
            for (int t = 0; t < steps_; ++t) {
                add_step(plan, k, t, scale);
            }
        }
        for (int k = 0; k < problem.devices; ++k) {
            rows_.push_back(task_row(k));
            entries_.push_back(1);
        }
        add_column(shortfall_cost, {});
    }

    void load_into(ClpSimplex& solver) const {
        solver.setLogLevel(0);
        solver.loadProblem(count_of(costs_), count_of(row_low_), starts_.data(), rows_.data(), entries_.data(), nullptr,
                           nullptr, costs_.data(), row_low_.data(), row_high_.data());
    }

    [[nodiscard]] int upload_column(int device, int step) const { return 3 * (device * steps_ + step); }

  private:
    static constexpr double shortfall_cost = 1e4;

    [[nodiscard]] static int time_row(int step) { return 2 * step; }
    [[nodiscard]] static int cpu_row(int step) { return 2 * step + 1; }
    [[nodiscard]] int offload_row(int device) const { return 2 * steps_ + device * (steps_ + 3); }
    [[nodiscard]] int task_row(int device) const { return offload_row(device) + 1; }
    [[nodiscard]] int battery_row(int device) const { return offload_row(device) + 2; }
    [[nodiscard]] int queue_row(int device, int step) const { return offload_row(device) + 3 + step; }

    void bound_rows(int k, double clock_ghz) {
        const Source& device = problem_.sources[k];
        const double local_mbit = (steps_ + 1) * problem_.mbit_per_ghz * clock_ghz;
        const double spare_j = max(0.0, device.battery_j - problem_.local_energy_j(local_mbit, steps_ + 1));
        row_high_[offload_row(k)] = device.task_mbit / problem_.largest_task_mbit;
        row_low_[task_row(k)] = (device.task_mbit - local_mbit) / problem_.largest_task_mbit;
        row_high_[task_row(k)] = COIN_DBL_MAX;
        row_high_[battery_row(k)] = spare_j / device.battery_j;
        for (int t = 0; t < steps_; ++t) {
            row_low_[queue_row(k, t)] = row_high_[queue_row(k, t)] = 0;
        }
    }

    void add_step(const Plan& plan, int k, int t, double scale) {
        const Source& device = problem_.sources[k];
        const double upload_j = device.power_w * problem_.slot_s;
        const double rate = problem_.mbit_per_slot(k, point_at(problem_, plan, t)) / problem_.largest_task_mbit;
        const double pace_mbit = problem_.mbit_per_ghz * plan.uav_cpu_ghz[t + 1];
        const double pace = pace_mbit / problem_.largest_task_mbit;
        add_column(scale * problem_.energy_weight * upload_j,
                   {{time_row(t), 1}, {battery_row(k), upload_j / device.battery_j}, {queue_row(k, t), -rate}});
        add_column(-scale * problem_.profit_weight * pace_mbit,
                   {{cpu_row(t), 1}, {offload_row(k), pace}, {task_row(k), pace}, {queue_row(k, t), pace}});
        if (t + 1 < steps_) {
            add_column(0, {{queue_row(k, t), 1}, {queue_row(k, t + 1), -1}});
        } else {
            add_column(0, {{queue_row(k, t), 1}});
        }
    }

    void add_column(double cost, std::initializer_list<std::pair<int, double>> entries) {
        for (const auto& [row, value] : entries) {
            rows_.push_back(row);
            entries_.push_back(value);
        }
        costs_.push_back(cost);
        starts_.push_back(count_of(rows_));
    }

    const Problem& problem_;
    int steps_;
    std::vector<double> row_low_;
    std::vector<double> row_high_;
    std::vector<CoinBigIndex> starts_{0};
    std::vector<int> rows_;
    std::vector<double> entries_;
    std::vector<double> costs_;
};

}  // namespace

void choose_shares(const Problem& problem, Plan& plan, const StopFlag* stop) {
    const ShareProgramme programme(problem, plan);
    ClpSimplex solver;
    programme.load_into(solver);
    solve_linear(solver, stop);
    if (!solver.isProvenOptimal()) {
        return;
    }
    // Rounded, since the solver calls libm, whose last bits differ between CPUs.
    const auto share = [&](int column) {
        return solver.getColSolution()[column] < 1e-12 ? 0
                                                       : double_math::round_to_float(solver.getColSolution()[column]);
    };
    for (int k = 0; k < problem.devices; ++k) {
        for (int t = 0; t + 1 < count_of(plan.path_m); ++t) {
            plan.upload_share[t * problem.devices + k] = share(programme.upload_column(k, t));
            plan.compute_share[(t + 1) * problem.devices + k] = share(programme.upload_column(k, t) + 1);
        }
    }
}

}  // namespace skybid::mission_planning
