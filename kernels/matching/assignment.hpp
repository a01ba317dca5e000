#pragma once

#include <cfloat>

#include "kernels/matching/tied_paths.hpp"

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
          order_(s.take<int>(columns)),
          tied_(s, rows, columns) {
        SKYBID_EXPECT(rows >= 0 && columns >= 0);
    }

    /// The same memory, for a problem that is no larger.
    [[nodiscard]] SKYBID_HD Assignment part(int rows, int columns) const {
        SKYBID_EXPECT(rows <= rows_ && columns <= columns_);
        Assignment smaller = *this;
        smaller.rows_ = rows;
        smaller.columns_ = columns;
        return smaller;
    }

    /// Gives each row's column, or `none`. `weights` is row-major; a pair of weight <= 0 is never used.
    template <class Team>
    SKYBID_HD const int* solve(Team& team, const double* weights) const {
        team.spread(columns_, [&](int column) {
            row_of_[column] = none;
            price_[column] = 0;
        });
        // In a small table, looking for ties would cost more than it saves.
        bool tries_ties = columns_ >= 24;
        for (int r = 0; r < rows_; ++r) {
            const bool is_contested = take_favourite(team, weights, r);
            if (tries_ties) {
                tied_.note_row(team, r, row(weights, r, columns_), columns_, surplus_[r]);
                tries_ties = !is_contested || augment_through_ties(team, r);
            }
            if (is_contested && !tries_ties) {
                augment(team, weights, r);
            }
        }
        return column_of_;
    }

  private:
    /// A path from a new row ends at a free column, or at a row that gives its column up.
    struct Path {
        double length;
        int free_column;
        int leaver;
    };

    /// Shortens the paths that lead through row `r`, and finds the nearest of the unsettled columns.
    template <class Team>
    SKYBID_HD Least relax(Team& team, const double* weights, int r, double distance, int settled) const {
        const double* own = row(weights, r, columns_);
        const int* unsettled = order_ + settled;
        const double start = distance + surplus_[r];
        const bool is_short = columns_ <= 256;
        return team.first_least(columns_ - settled, DBL_MAX, [&](int place) {
            const int column = unsettled[place];
            const double through = start + price_[column] - own[column];
            const bool shorter = through < distance_[column];
            // In a short row a branch cannot be predicted, and only a product keeps the compiler from making one.
            if (is_short) {
                reached_from_[column] += (r - reached_from_[column]) * static_cast<int>(shorter);
            } else if (shorter) {
                reached_from_[column] = r;
            }
            return distance_[column] = min(distance_[column], through);
        });
    }

    /// Returns whether another row has it, in which case this one gets nothing yet.
    template <class Team>
    SKYBID_HD bool take_favourite(Team& team, const double* weights, int r) const {
        const double* own = row(weights, r, columns_);
        const Least favourite = team.first_least(columns_, 0, [&](int column) { return price_[column] - own[column]; });
        const bool is_contested = favourite.place != none && row_of_[favourite.place] != none;
        team.once([&] {
            surplus_[r] = 0 - favourite.value;
            column_of_[r] = is_contested ? none : favourite.place;
            if (column_of_[r] != none) {
                row_of_[favourite.place] = r;
            }
        });
        return is_contested;
    }

    /// Returns false if there is no path of length 0, so that prices must rise.
    template <class Team>
    SKYBID_HD bool augment_through_ties(Team& team, int r) const {
        team.spread(columns_, [&](int column) { order_[column] = column; });
        team.once([&] {
            if (const int end = tied_.search(r, columns_, row_of_, column_of_, order_, reached_from_); end != none) {
                shift_along({0, end, none});
            }
        });
        return column_of_[r] != none;
    }

    /// Dijkstra's search from a new row.
    template <class Team>
    SKYBID_HD void augment(Team& team, const double* weights, int r) const {
        team.spread(columns_, [&](int column) {
            order_[column] = column;
            distance_[column] = DBL_MAX;
            reached_from_[column] = none;
        });
        int settled = 0;
        Path best{surplus_[r], none, r};
        int reached = r;
        for (double distance = 0;;) {
            const Least nearest = relax(team, weights, reached, distance, settled);
            if (nearest.place == none || nearest.value >= best.length) {
                break;
            }
            const int column = order_[settled + nearest.place];
            distance = nearest.value;
            reached = row_of_[column];
            if (reached == none) {
                best = {distance, column, none};
                break;
            }
            team.once([&] { order_[settled + nearest.place] = exchange(order_[settled], column); });
            ++settled;
            if (distance + surplus_[reached] < best.length) {
                best = {distance + surplus_[reached], none, reached};
            }
        }
        team.spread(settled, [&](int place) {
            const int column = order_[place];
            price_[column] += best.length - distance_[column];
            surplus_[row_of_[column]] -= best.length - distance_[column];
        });
        team.once([&] {
            surplus_[r] -= best.length;
            shift_along(best);
        });
    }

    SKYBID_HD void shift_along(Path path) const {
        int column = path.free_column != none ? path.free_column : exchange(column_of_[path.leaver], none);
        while (column != none) {
            row_of_[column] = reached_from_[column];
            column = exchange(column_of_[reached_from_[column]], column);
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
    TiedPaths tied_;
};

}  // namespace skybid
