#include "host/models/mission_planning/alternation/flight_programme.hpp"

#include <Eigen/SparseCholesky>

namespace skybid::mission_planning {
namespace {

/// A primal-dual interior-point method. Its constraints are the moves, and then the deliveries.
///
/// A delivery's constraint sums all that its device has delivered before. Taking differences of neighbouring
/// constraints, and sums of their multipliers, leaves a Newton matrix that is sparse and quasi-definite.
class FlightSolver {
  public:
    FlightSolver(std::vector<Point> path, const std::vector<Delivery>& deliveries)
        : path_(std::move(path)),
          deliveries_(deliveries),
          moves_(count_of(path_) - 1),
          count_(moves_ + count_of(deliveries)),
          values_(count_),
          multipliers_(count_, 1),
          right_side_(row_of(count_)) {
        evaluate();
        for (const double value : values_) {
            slacks_.push_back(max(value, 0.1));
        }
    }

    std::optional<std::vector<Point>> solve(const StopFlag* stop) {
        double length = 0;
        for (int iteration = 0; iteration < 200; ++iteration) {
            check_stop(stop);
            const double gap = sum_of(count_, [&](int j) { return slacks_[j] * multipliers_[j]; }) / count_;
            if (gap <= 2 * least_gap && *std::min_element(values_.begin(), values_.end()) >= -1e-8) {
                return path_;
            }
            const double centre = max((length > 0.5 ? 0.1 : 0.5) * gap, least_gap);
            const Eigen::SparseMatrix<double> matrix = linearise(centre);
            if (iteration == 0) {
                factor_.analyzePattern(matrix);
            }
            factor_.factorize(matrix);
            if (factor_.info() != Eigen::Success || !std::isfinite(gap)) {
                break;
            }
            length = move(factor_.solve(right_side_), centre);
        }
        return std::nullopt;
    }

  private:
    static constexpr double least_gap = 1e-7;

    /// The unknowns are the inner points' coordinates, and then the steps of the constraints' summed multipliers.
    [[nodiscard]] static int column_of(int slot) { return 2 * (slot - 1); }
    [[nodiscard]] int row_of(int constraint) const { return column_of(moves_) + constraint; }
    [[nodiscard]] bool is_inner(int slot) const { return slot > 0 && slot < moves_; }

    /// Whether a constraint adds to the one before.
    [[nodiscard]] bool follows(int j) const { return j >= moves_ && j < count_ && !deliveries_[j - moves_].is_first; }

    void evaluate() {
        for (int t = 0; t < moves_; ++t) {
            values_[t] = 1 - squared_length(path_[t + 1] - path_[t]);
        }
        for (int j = moves_; j < count_; ++j) {
            const Delivery& own = deliveries_[j - moves_];
            values_[j] = (follows(j) ? values_[j - 1] : 0) + own.surplus -
                         own.slope * squared_length(path_[own.slot] - own.device);
        }
    }

    void add_curvature(int slot, int other, double value) {
        if (is_inner(slot) && is_inner(other)) {
            entries_.emplace_back(column_of(slot), column_of(other), value);
            entries_.emplace_back(column_of(slot) + 1, column_of(other) + 1, value);
        }
    }

    /// Of the negated constraint, which the Lagrangian holds `weight` times.
    void add_gradient(int constraint, int slot, Point gradient, double weight) {
        if (is_inner(slot)) {
            right_side_.segment<2>(column_of(slot)) -= weight * Eigen::Vector2d(gradient.x, gradient.y);
            entries_.emplace_back(row_of(constraint), column_of(slot), gradient.x);
            entries_.emplace_back(row_of(constraint), column_of(slot) + 1, gradient.y);
        }
    }

    /// The lower triangle.
    Eigen::SparseMatrix<double> linearise(double centre) {
        entries_.clear();
        right_side_.setZero();
        for (int t = 0; t < moves_; ++t) {
            const double weight = 1 + multipliers_[t];  // The objective is the sum of the same squares.
            const double stiffness = 2 * weight;
            add_curvature(t, t, stiffness);
            add_curvature(t + 1, t + 1, stiffness);
            add_curvature(t + 1, t, -stiffness);
            add_gradient(t, t, 2 * (path_[t] - path_[t + 1]), weight);
            add_gradient(t, t + 1, 2 * (path_[t + 1] - path_[t]), weight);
        }
        double summed = 0;
        for (int j = count_ - 1; j >= moves_; --j) {
            const Delivery& own = deliveries_[j - moves_];
            summed = multipliers_[j] + (follows(j + 1) ? summed : 0);
            add_curvature(own.slot, own.slot, 2 * own.slope * summed);
            add_gradient(j, own.slot, 2 * own.slope * (path_[own.slot] - own.device), summed);
        }
        const auto give = [&](int j) { return slacks_[j] / multipliers_[j]; };
        const auto room = [&](int j) { return values_[j] - centre / multipliers_[j]; };
        for (int j = 0; j < count_; ++j) {
            constexpr double lift = 1 + 1e-14;
            entries_.emplace_back(row_of(j), row_of(j), -lift * (give(j) + (follows(j) ? give(j - 1) : 0)));
            right_side_[row_of(j)] = room(j) - (follows(j) ? room(j - 1) : 0);
            if (follows(j)) {
                entries_.emplace_back(row_of(j), row_of(j - 1), give(j - 1));
            }
        }
        Eigen::SparseMatrix<double> matrix(row_of(count_), row_of(count_));
        matrix.setFromTriplets(entries_.begin(), entries_.end());
        return matrix;
    }

    /// Returns the share of the step that it takes.
    double move(const Eigen::VectorXd& solution, double centre) {
        const auto multiplier_step = [&](int j) {
            return solution[row_of(j)] - (follows(j + 1) ? solution[row_of(j + 1)] : 0);
        };
        const auto slack_step = [&](int j) {
            return (centre - slacks_[j] * multiplier_step(j)) / multipliers_[j] - slacks_[j];
        };
        double reach = 0;
        for (int j = 0; j < count_; ++j) {
            reach = max(reach, max(-slack_step(j) / slacks_[j], -multiplier_step(j) / multipliers_[j]));
        }
        const double length = 1 / max(1.0, reach / 0.95);
        for (int j = 0; j < count_; ++j) {
            slacks_[j] += length * slack_step(j);
            multipliers_[j] += length * multiplier_step(j);
        }
        for (int t = 1; t < moves_; ++t) {
            path_[t] = path_[t] + length * Point{solution[column_of(t)], solution[column_of(t) + 1]};
        }
        evaluate();
        return length;
    }

    std::vector<Point> path_;
    const std::vector<Delivery>& deliveries_;
    int moves_;
    int count_;
    std::vector<double> values_;  ///< Of the constraints, which must not be negative.
    std::vector<double> slacks_;
    std::vector<double> multipliers_;
    std::vector<Eigen::Triplet<double>> entries_;
    Eigen::VectorXd right_side_;
    Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factor_;
};

}  // namespace

std::optional<std::vector<Point>> solve_flight(std::vector<Point> path, const std::vector<Delivery>& deliveries,
                                               const StopFlag* stop) {
    return FlightSolver(std::move(path), deliveries).solve(stop);
}

}  // namespace skybid::mission_planning
