#pragma once

#include <cfloat>

#include "kernels/core/scratch.hpp"

namespace skybid {

/// Maximum-weight matching of any size between the rows and columns of a dense table, by shortest augmenting paths
/// in O(rows columns min(rows, columns)).
class Assignment {
  public:
    SKYBID_HD Assignment(Scratch& s, int rows, int columns)
        : rows_(rows),
          columns_(columns),
          column_of_(s.take<int>(rows)),
          surplus_(s.take<double>(rows)),
          row_of_(s.take<int>(columns)),
          price_(s.take<double>(columns)),
          distance_(s.take<double>(columns)),
          reached_from_(s.take<int>(columns)),
          order_(s.take<int>(columns)) {
        SKYBID_EXPECT(rows >= 0 && columns >= 0);
    }

    /// Gives each row's column, or `none`. `weights` is row-major; a pair of weight <= 0 is never used.
    SKYBID_HD const int* solve(const double* weights) {
        for (int column = 0; column < columns_; ++column) {
            row_of_[column] = none;
            price_[column] = 0;
        }
        for (int r = 0; r < rows_; ++r) {
            add_row(weights, r);
        }
        return column_of_;
    }

  private:
    /// Shortens the paths that lead through row `r`, and returns the place in `order_` of the nearest unsettled column.
    SKYBID_HD int relax(const double* weights, int r, double distance, int settled) {
        const double* own = row(weights, r, columns_);
        const double start = distance + surplus_[r];
        const bool is_short = columns_ <= 256;
        int nearest = none;
        double least = DBL_MAX;
        for (int place = settled, end = columns_; place < end; ++place) {
            const int column = order_[place];
            const double through = start + price_[column] - own[column];
            const bool shorter = through < distance_[column];
            // In a short row a branch cannot be predicted, and only a product keeps the compiler from making one.
            if (is_short) {
                reached_from_[column] += (r - reached_from_[column]) * static_cast<int>(shorter);
            } else if (shorter) {
                reached_from_[column] = r;
            }
            const double shortest = min(distance_[column], through);
            distance_[column] = shortest;
            nearest = shortest < least ? place : nearest;
            least = min(least, shortest);
        }
        return nearest;
    }

    SKYBID_HD void add_row(const double* weights, int r) {
        const double* own = row(weights, r, columns_);
        int favourite = 0;
        double best = 0;
        for (int column = 0; column < columns_; ++column) {
            // Selected, since a branch here cannot be predicted.
            favourite = own[column] - price_[column] > best ? column : favourite;
            best = max(best, own[column] - price_[column]);
        }
        column_of_[r] = none;
        surplus_[r] = best;
        if (best == 0) {
            return;
        }
        if (row_of_[favourite] == none) {
            row_of_[favourite] = r;
            column_of_[r] = favourite;
            return;
        }
        augment(weights, r);
    }

    /// Dijkstra's search from a new row. A path ends at a free column, or at a row that gives its column up.
    SKYBID_HD void augment(const double* weights, int r) {
        for (int column = 0, end = columns_; column < end; ++column) {
            order_[column] = column;
            distance_[column] = DBL_MAX;
            reached_from_[column] = none;
        }
        int settled = 0;
        int leaver = r;
        double length = surplus_[r];
        int end = none;
        for (int place = relax(weights, r, 0, settled); place != none && distance_[order_[place]] < length;) {
            const int column = order_[place];
            const int owner = row_of_[column];
            if (owner == none) {
                end = column;
                length = distance_[column];
                break;
            }
            order_[place] = exchange(order_[settled++], column);
            if (distance_[column] + surplus_[owner] < length) {
                length = distance_[column] + surplus_[owner];
                leaver = owner;
            }
            place = relax(weights, owner, distance_[column], settled);
        }

        surplus_[r] -= length;
        for (int place = 0; place < settled; ++place) {
            const int column = order_[place];
            price_[column] += length - distance_[column];
            surplus_[row_of_[column]] -= length - distance_[column];
        }
        if (end == none) {
            end = exchange(column_of_[leaver], none);
        }
        while (end != none) {
            row_of_[end] = reached_from_[end];
            end = exchange(column_of_[reached_from_[end]], end);
        }
    }

    int rows_;
    int columns_;
    int* column_of_;
    double* surplus_;  ///< The rows' dual variables.
    int* row_of_;
    double* price_;  ///< The columns'.
    double* distance_;
    int* reached_from_;
    int* order_;  ///< Columns, the settled ones first.
};

}  // namespace skybid
