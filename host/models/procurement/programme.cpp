#include "host/models/procurement/programme.hpp"

#include <CbcModel.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>

#include "host/solvers/clp.hpp"

namespace skybid::procurement {

void Programme::clear() {
    for (std::vector<double>* values : {&row_low_, &row_high_, &entries_, &costs_}) {
        values->clear();
    }
    rows_.clear();
    lots_.clear();
    column_starts_.assign(1, 0);
}

void Programme::add(const Round& round) {
    const auto add_rows = [&](int count, double low, double high) {
        row_low_.insert(row_low_.end(), count, low);
        row_high_.insert(row_high_.end(), count, high);
        return count_of(row_low_) - count;
    };
    const auto add_entry = [&](int row, double value) {
        rows_.push_back(row);
        entries_.push_back(value);
    };
    const auto end_column = [&](double cost, int lot) {
        costs_.push_back(cost);
        lots_.push_back(lot);
        column_starts_.push_back(count_of(rows_));
    };
    add_rows(row_low_.empty() ? count_of(round.uavs) : 0, -COIN_DBL_MAX, 1);
    const int first_task = add_rows(round.tasks.count, 1, COIN_DBL_MAX);
    const int first_uav = add_rows(count_of(round.uavs), -COIN_DBL_MAX, 1);
    for (int i = 0; i < count_of(round.lots); ++i) {
        const Lot& lot = round.lots[i];
        const double budget_j = round.uavs[lot.uav].budget_j;
        // An offer dearer than the cloud is never part of an optimum, and leaving it out keeps the costs of one scale.
        if (budget_j > 0 && lot.energy_j <= budget_j &&
            round.true_cost(lot) < round.rules->cloud_coins_per_mbit * lot.offer.view.load_mbit) {
            if (round.slots > 1 && lot.energy_j > 1e-12 * budget_j) {
                add_entry(lot.uav, lot.energy_j / budget_j);
            }
            for_each_member(lot.members, [&](int task) { add_entry(first_task + task, 1); });
            add_entry(first_uav + lot.uav, 1);
            end_column(round.true_cost(lot), i);
        }
    }
    for (int task = 0; task < round.tasks.count; ++task) {
        add_entry(first_task + task, 1);
        end_column(round.rules->cloud_coins_per_mbit * round.tasks.size_mbit[task], none);
    }
}

/// The solvers' tolerances are absolute, so costs are brought near 1,000, by a power of two that rounds nothing.
double Programme::scale() const {
    SKYBID_EXPECT(!costs_.empty());
    return std::ldexp(1.0, 10 - std::ilogb(*std::max_element(costs_.begin(), costs_.end())));
}

template <class Solver>
void Programme::load_into(Solver& solver) const {
    std::vector<double> costs(costs_.size());
    std::transform(costs_.begin(), costs_.end(), costs.begin(),
                   [factor = scale()](double cost) { return factor * cost; });
    const std::vector<double> low(costs.size(), 0);
    const std::vector<double> high(costs.size(), 1);
    solver.messageHandler()->setLogLevel(0);
    solver.loadProblem(count_of(costs), count_of(row_low_), column_starts_.data(), rows_.data(), entries_.data(),
                       low.data(), high.data(), costs.data(), row_low_.data(), row_high_.data());
}

std::optional<std::vector<int>> Programme::solve_exactly(const StopFlag* stop, int node_limit) const {
    std::vector<int> won;
    if (std::all_of(lots_.begin(), lots_.end(), [](int lot) { return lot == none; })) {
        return won;
    }
    const StopHandler handler(stop);
    OsiClpSolverInterface solver;
    load_into(solver);
    solver.setSolveOptions(without_signal_handler());
    solver.getModelPtr()->passInEventHandler(&handler);
    for (int column = 0; column < count_of(lots_); ++column) {
        if (lots_[column] != none) {
            solver.setInteger(column);
        }
    }
    // CbcMain1 is not safe under threads, and a limit in seconds would depend on the machine.
    CbcModel model(solver);
    model.setLogLevel(0);
    model.setMaximumNodes(node_limit);
    model.setAllowableFractionGap(1e-7);
    model.setNumberStrong(0);
    model.setNumberBeforeTrust(0);
    model.branchAndBound();
    check_stop(stop);
    if (!model.isProvenOptimal() || model.bestSolution() == nullptr) {
        return std::nullopt;
    }
    for (int column = 0; column < count_of(lots_); ++column) {
        if (lots_[column] != none && model.bestSolution()[column] > 0.5) {
            won.push_back(lots_[column]);
        }
    }
    return won;
}

std::optional<double> Programme::solve_relaxed(const StopFlag* stop) const {
    if (costs_.empty()) {
        return 0;
    }
    ClpSimplex solver;
    load_into(solver);
    solve_linear(solver, stop);
    // Rounded to float32, since the solver calls libm, whose last bits differ between CPUs.
    return solver.isProvenOptimal() ? std::optional<double>(static_cast<float>(solver.objectiveValue() / scale()))
                                    : std::nullopt;
}

}  // namespace skybid::procurement
