#pragma once

#include "kernels/core/pack.hpp"

namespace skybid::mission_planning {

/// A view of a small symmetric matrix, whose lower triangle is stored row by row.
template <class Cell>
struct Triangle {
    using Real = RealOf<Cell>;

    Cell* cells;
    int order;

    [[nodiscard]] SKYBID_HD static int size(int order) { return order * (order + 1) / 2; }
    [[nodiscard]] SKYBID_HD Cell* operator[](int r) const { return cells + size(r); }

    /// Makes it L D L', with the inverse of D on the diagonal, and returns the least pivot.
    SKYBID_HD Real factor() const {
        Real least = 1;
        for (int r = 0; r < order; ++r) {
            Cell* own = (*this)[r];
            for (int c = 1; c < r; ++c) {
                own[c] = less_product(own[c], own, (*this)[c], c);
            }
            Real pivot = own[r];
            for (int c = 0; c < r; ++c) {
                const Real multiple = own[c] * (*this)[c][c];
                pivot -= multiple * own[c];
                own[c] = multiple;
            }
            own[r] = 1 / pivot;
            least = min(least, pivot);
        }
        return least;
    }

    /// In place, once it is factored.
    SKYBID_HD void solve(Cell* right_side) const {
        for (int r = 1; r < order; ++r) {
            right_side[r] = less_product(right_side[r], (*this)[r], right_side, r);
        }
        for (int r = 0; r < order; ++r) {
            right_side[r] = right_side[r] * (*this)[r][r];
        }
        for (int r = order - 1; r > 0; --r) {
            const Real solved = right_side[r];
            for (int c = 0; c < r; ++c) {
                right_side[c] -= (*this)[r][c] * solved;
            }
        }
    }

  private:
    SKYBID_HD static Real less_product(const Real& start, const Cell* a, const Cell* b, int count) {
        Real rest = start;
        for (int i = 0; i < count; ++i) {
            rest -= a[i] * b[i];
        }
        return rest;
    }
};

}  // namespace skybid::mission_planning
