#pragma once

namespace skybid::mission_planning {

/// Cholesky's factorisation in place, of the lower triangle of a matrix stored by columns. False unless it is positive
/// definite.
[[nodiscard]] bool factor_dense(double* matrix, int order);

/// In place, with that factor.
void solve_dense(const double* factor, int order, double* right_side);

}  // namespace skybid::mission_planning
