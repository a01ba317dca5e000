#include <gtest/gtest.h>

#include <algorithm>

#include "host/base/numbers.hpp"
#include "host/engine/matcher.hpp"
#include "tests/reference/common.hpp"

namespace skybid {
namespace {

struct Scores {
    int rows;
    int columns;
    std::vector<double> flat;
    reference::Matrix nested;

    /// Few distinct values give ties, and some are not positive.
    Scores(reference::Generator& random, int most, int levels)
        : rows(reference::uniform_int(random, 0, most)), columns(reference::uniform_int(random, 0, most)) {
        fill(random, levels);
    }

    void fill(reference::Generator& random, int levels) {
        flat.clear();
        nested.assign(rows, {});
        for (int i = 0; i < rows * columns; ++i) {
            flat.push_back(reference::uniform_int(random, -levels / 3, levels));
            nested[i / columns].push_back(flat.back());
        }
    }

    [[nodiscard]] double total(std::span<const int> column_of) const {
        double sum = 0;
        for (int r = 0; r < rows; ++r) {
            EXPECT_TRUE(column_of[r] == none || nested[r][column_of[r]] > 0);
            sum += column_of[r] == none ? 0 : nested[r][column_of[r]];
        }
        return sum;
    }

    [[nodiscard]] double brute_force(int r = 0, unsigned used = 0) const {
        double best = r == rows ? 0 : brute_force(r + 1, used);
        for (int c = 0; c < columns && r < rows; ++c) {
            if ((used >> c & 1U) == 0) {
                best = max(best, nested[r][c] + brute_force(r + 1, used | 1U << c));
            }
        }
        return best;
    }
};

TEST(Assignment, EqualsBruteForceAndTheHungarianMethod) {
    reference::Generator random(1);
    Matcher matcher;
    for (int i = 0; i < 1500; ++i) {
        const bool small = i % 10 != 0;
        const Scores table(random, small ? 5 : 60, i % 3 == 0 ? 3 : 1000);
        const std::span<const int> column_of = matcher.assign(table.flat, table.rows, table.columns);
        ASSERT_EQ(flaw_in_matching(column_of, {"row", table.rows}, {"column", table.columns}), "");
        ASSERT_EQ(table.total(column_of),
                  small ? table.brute_force() : table.total(reference::best_matching(table.nested)));
    }
}

TEST(Assignment, SettlesTiesAsTheFullSearchDoes) {
    reference::Generator random(3);
    Matcher matcher;
    for (int i = 0; i < 300; ++i) {
        const Scores table(random, 150, 1 + i % 20);
        const std::span<const int> found = matcher.assign(table.flat, table.rows, table.columns);
        const std::vector<int> through_ties(found.begin(), found.end());

        // Two first rows that want only one last column raise its price, which ends the shortcut through ties.
        const int columns = table.columns + 1;
        std::vector<double> padded(i64{table.rows + 2} * columns);
        padded[columns - 1] = padded[2 * columns - 1] = 1;
        for (int r = 0; r < table.rows; ++r) {
            std::ranges::copy(table.nested[r], row(padded.data(), r + 2, columns));
        }
        const std::span<const int> full = matcher.assign(padded, table.rows + 2, columns).subspan(2);
        ASSERT_EQ(through_ties, std::vector(full.begin(), full.end()));
    }
}

TEST(DeferredAcceptance, IsStableAndEqualsThePlainAlgorithm) {
    reference::Generator random(2);
    Matcher matcher;
    for (int i = 0; i < 1000; ++i) {
        const Scores proposers(random, 7, i % 2 == 0 ? 3 : 1000);
        Scores receivers = proposers;
        receivers.fill(random, i % 2 == 0 ? 3 : 1000);
        const Preferences preferences{proposers.rows, proposers.columns, proposers.flat.data(), receivers.flat.data()};
        const std::span<const int> found = matcher.accept_deferred(preferences);
        ASSERT_EQ(std::vector(found.begin(), found.end()),
                  reference::stable_matching(proposers.nested, receivers.nested));
        matcher.for_each_blocking_pair(preferences, found,
                                       [](int p, int r) { ADD_FAILURE() << p << " and " << r << " block"; });
    }
}

}  // namespace
}  // namespace skybid
