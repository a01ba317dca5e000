#include "tests/reference/common.hpp"

#include <algorithm>
#include <utility>

namespace reference {

std::vector<int> best_matching(const Matrix& weight) {
    const int rows = length(weight);
    const int columns = rows == 0 ? 0 : length(weight[0]);
    const int n = std::max(rows, columns);
    const auto cost = [&](int i, int j) {
        return i <= rows && j <= columns ? -std::max(weight[i - 1][j - 1], 0.0) : 0.0;
    };
    std::vector<double> u(n + 1);
    std::vector<double> v(n + 1);
    std::vector<int> owner(n + 1);
    std::vector<int> before(n + 1);
    for (int i = 1; i <= n; ++i) {
        std::vector<double> slack(n + 1, inf);
        std::vector<bool> seen(n + 1);
        int at = 0;
        for (owner[0] = i; owner[at] != 0;) {
            seen[at] = true;
            int next = 0;
            for (int j = 1; j <= n; ++j) {
                if (const double reduced = cost(owner[at], j) - u[owner[at]] - v[j]; !seen[j] && reduced < slack[j]) {
                    slack[j] = reduced;
                    before[j] = at;
                }
                if (!seen[j] && (next == 0 || slack[j] < slack[next])) {
                    next = j;
                }
            }
            const double step = slack[next];
            for (int j = 0; j <= n; ++j) {
                u[owner[j]] += seen[j] ? step : 0;
                (seen[j] ? v[j] : slack[j]) -= step;
            }
            at = next;
        }
        for (; at != 0; at = before[at]) {
            owner[at] = owner[before[at]];
        }
    }
    std::vector<int> column_of(rows, -1);
    for (int j = 1; j <= n; ++j) {
        if (cost(owner[j], j) < 0) {
            column_of[owner[j] - 1] = j - 1;
        }
    }
    return column_of;
}

std::vector<int> stable_matching(const Matrix& row_score, const Matrix& column_score) {
    std::vector<int> column_of(row_score.size(), -1);
    Matrix untried = row_score;
    for (bool moved = true; moved;) {
        moved = false;
        for (int i = 0; i < length(untried); ++i) {
            const auto best = std::max_element(untried[i].begin(), untried[i].end());
            if (column_of[i] != -1 || best == untried[i].end() || *best <= 0) {
                continue;
            }
            const auto j = static_cast<int>(best - untried[i].begin());
            const auto holder = static_cast<int>(std::find(column_of.begin(), column_of.end(), j) - column_of.begin());
            *best = 0;
            moved = true;
            if (holder == length(column_of)) {
                column_of[i] = column_score[i][j] > 0 ? j : -1;
            } else if (std::pair(column_score[i][j], -i) > std::pair(column_score[holder][j], -holder)) {
                std::swap(column_of[i], column_of[holder]);
            }
        }
    }
    return column_of;
}

int blocking_pairs(const Matrix& row_score, const Matrix& column_score, const std::vector<int>& column_of) {
    int count = 0;
    for (int i = 0; i < length(row_score); ++i) {
        for (int j = 0; j < length(row_score[i]); ++j) {
            const auto holder = static_cast<int>(std::find(column_of.begin(), column_of.end(), j) - column_of.begin());
            const bool row_gains = row_score[i][j] > (column_of[i] == -1 ? 0 : row_score[i][column_of[i]]);
            count +=
                row_gains && column_score[i][j] > (holder == length(column_of) ? 0 : column_score[holder][j]) ? 1 : 0;
        }
    }
    return count;
}

}  // namespace reference
