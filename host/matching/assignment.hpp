#pragma once

#include <span>
#include <vector>

namespace skybid {

/// Maximum-weight matching of any size between the rows and columns of a dense table, by shortest augmenting paths
/// in O(rows columns min(rows, columns)). Keeps its workspace between calls.
class Assignment {
  public:
    /// Gives each row's column, or `none`. `weights` is row-major; a pair of weight <= 0 is never used.
    std::span<const int> solve(std::span<const double> weights, int rows, int columns);

  private:
    void add_row(const double* weights, int row);
    void augment(const double* weights, int row);
    int relax(const double* row_weights, int row, double distance);

    int columns_ = 0;
    std::vector<int> column_of_;
    std::vector<int> row_of_;
    std::vector<double> surplus_;  ///< The rows' dual variables.
    std::vector<double> price_;    ///< The columns'.
    std::vector<double> distance_;
    std::vector<int> reached_from_;
    std::vector<int> order_;  ///< Columns, the settled ones first.
    int settled_ = 0;
};

}  // namespace skybid
