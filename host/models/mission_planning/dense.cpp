#include "host/models/mission_planning/dense.hpp"

// Eigen would size its blocks by the CPU's caches, and so round differently on another; and it would put the largest on
// the heap.
#define EIGEN_NO_CPUID
#define EIGEN_STACK_ALLOCATION_LIMIT (1 << 20)
#include <Eigen/Cholesky>

namespace skybid::mission_planning {

bool factor_dense(double* matrix, int order) {
    Eigen::Map<Eigen::MatrixXd> mapped(matrix, order, order);
    return Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>>(mapped).info() == Eigen::Success;
}

void solve_dense(const double* factor, int order, double* right_side) {
    // By hand: at a dozen rows, setting up Eigen's blocked solver costs more than these loops.
    for (int column = 0; column < order; ++column) {
        const double* entries = factor + static_cast<std::ptrdiff_t>(column) * order;
        const double solved = right_side[column] *= 1 / entries[column];
        for (int row = column + 1; row < order; ++row) {
            right_side[row] -= entries[row] * solved;
        }
    }
    for (int column = order - 1; column >= 0; --column) {
        const double* entries = factor + static_cast<std::ptrdiff_t>(column) * order;
        double rest = right_side[column];
        for (int row = order - 1; row > column; --row) {
            rest -= entries[row] * right_side[row];
        }
        right_side[column] = rest * (1 / entries[column]);
    }
}

}  // namespace skybid::mission_planning
