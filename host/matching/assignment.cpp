#include "host/matching/assignment.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "host/base/numbers.hpp"

namespace skybid {

std::span<const int> Assignment::solve(std::span<const double> weights, int rows, int columns) {
    columns_ = columns;
    column_of_.assign(rows, none);
    surplus_.assign(rows, 0.0);
    row_of_.assign(columns, none);
    price_.assign(columns, 0.0);
    distance_.resize(columns);
    reached_from_.resize(columns);
    order_.resize(columns);
    for (int r = 0; r < rows && columns > 0; ++r) {
        add_row(weights.data(), r);
    }
    return column_of_;
}

/// Shortens the paths that lead through `row`, and returns the place in `order_` of the nearest unsettled column.
int Assignment::relax(const double* row_weights, int row, double distance) {
    const double start = distance + surplus_[row];
    int nearest = none;
    double least = infinity;
    for (int place = settled_; place < columns_; ++place) {
        const int column = order_[place];
        const double through = start + price_[column] - row_weights[column];
        const bool shorter = through < distance_[column];
        reached_from_[column] = shorter ? row : reached_from_[column];
        distance_[column] = min(distance_[column], through);
        nearest = distance_[column] < least ? place : nearest;
        least = min(least, distance_[column]);
    }
    return nearest;
}

void Assignment::add_row(const double* weights, int row) {
    const double* own = skybid::row(weights, row, columns_);
    int favourite = 0;
    double best = 0;
    for (int column = 0; column < columns_; ++column) {
        favourite = own[column] - price_[column] > best ? column : favourite;
        best = max(best, own[column] - price_[column]);
    }
    surplus_[row] = best;
    if (best == 0) {
        return;
    }
    if (row_of_[favourite] == none) {
        row_of_[favourite] = row;
        column_of_[row] = favourite;
        return;
    }
    augment(weights, row);
}

/// Dijkstra's search from a new row. A path ends at a free column, or at a row that gives its column up.
void Assignment::augment(const double* weights, int row) {
    const double* own = skybid::row(weights, row, columns_);
    std::iota(order_.begin(), order_.end(), 0);
    std::fill(distance_.begin(), distance_.end(), infinity);
    settled_ = 0;
    int leaver = row;
    double length = surplus_[row];
    int end = none;
    for (int place = relax(own, row, 0); place != none && distance_[order_[place]] < length;) {
        const int column = order_[place];
        const int owner = row_of_[column];
        if (owner == none) {
            end = column;
            length = distance_[column];
            break;
        }
        std::swap(order_[place], order_[settled_++]);
        if (distance_[column] + surplus_[owner] < length) {
            length = distance_[column] + surplus_[owner];
            leaver = owner;
        }
        place = relax(skybid::row(weights, owner, columns_), owner, distance_[column]);
    }

    surplus_[row] -= length;
    for (int place = 0; place < settled_; ++place) {
        const int column = order_[place];
        price_[column] += length - distance_[column];
        surplus_[row_of_[column]] -= length - distance_[column];
    }
    if (end == none) {
        end = std::exchange(column_of_[leaver], none);
    }
    while (end != none) {
        row_of_[end] = reached_from_[end];
        end = std::exchange(column_of_[reached_from_[end]], end);
    }
}

}  // namespace skybid
