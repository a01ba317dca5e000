#include <gmock/gmock.h>

#include <algorithm>
#include <array>

#include "host/engine/threads.hpp"
#include "kernels/core/arena.hpp"
#include "kernels/core/cpu_team.hpp"
#include "kernels/core/lane_sort.hpp"
#include "kernels/core/stream.hpp"

namespace skybid::test {
namespace {

/// Memory that runs out.
struct Supply {
    std::size_t left;
    int allocations = 0;
    std::map<char*, std::vector<char>> slabs;

    Arena::Source source() {
        return {[this](std::size_t bytes) -> char* {
                    if (bytes > left) {
                        return nullptr;
                    }
                    left -= bytes;
                    ++allocations;
                    std::vector<char> slab(bytes);
                    char* start = slab.data();
                    slabs[start] = std::move(slab);
                    return start;
                },
                [this](char* start) {
                    left += slabs.at(start).size();
                    slabs.erase(start);
                }};
    }
};

TEST(Arena, CutsManyBuffersFromOneSlabAndJoinsThemAgain) {
    Supply supply{64 << 20};
    {
        Arena arena(supply.source());
        const std::array pieces{arena.take(1), arena.take(257), arena.take(0), arena.take(1000)};
        EXPECT_THAT(pieces, testing::ElementsAre(pieces[0], pieces[0] + 256, pieces[0] + 768, pieces[0] + 1024));
        arena.give_back(pieces[0], 1);
        arena.give_back(pieces[2], 0);
        arena.give_back(pieces[1], 257);
        EXPECT_EQ(arena.take(1024), pieces[0]);
        EXPECT_EQ(supply.allocations, 1);
    }
    EXPECT_TRUE(supply.slabs.empty());
}

TEST(Arena, UsesTheLastOfTheMemoryAndThenSaysSo) {
    Supply supply{4096};
    Arena arena(supply.source());
    char* first = arena.take(3000);
    ASSERT_NE(first, nullptr);
    EXPECT_EQ(arena.take(2000), nullptr);
    arena.give_back(first, 3000);
    EXPECT_NE(arena.take(4096), nullptr);
}

TEST(SharedWork, ThrowsTheErrorOfTheLowestItem) {
    const auto fail_from_37_on = [](int first, int end) {
        if (end > 37) {
            throw std::runtime_error(std::to_string(max(first, 37)));
        }
    };
    run_on_threads(4, 1, [&](int /*task*/) {
        EXPECT_THAT([&] { open_stream({}, nullptr, Threads::all)->share_out(1000, fail_from_37_on); },
                    testing::ThrowsMessage<std::runtime_error>("37"));
    });
}

template <class Team>
void expect_two_least(int count) {
    constexpr double limit = 20;
    std::vector<double> values(round_up(count, Team::two_least_step) + 2, limit);
    std::generate_n(values.begin(), count, [i = count]() mutable { return ++i * 97 % 21; });
    const TwoLeast found = Team::two_least(values.data(), count, limit);
    const auto least = std::min_element(values.begin(), values.end());
    EXPECT_EQ(found.first.place, *least < limit ? least - values.begin() : none);
    std::sort(values.begin(), values.end());
    EXPECT_EQ(found.first.value, values[0]);
    EXPECT_EQ(found.second, values[1]);
}

TEST(Teams, FindTheTwoLeastOfListsOfEveryLength) {
    for (int count = 0; count < 70; ++count) {
        expect_two_least<LaneTeam>(count);
        expect_two_least<CpuTeam>(count);
    }
}

TEST(Teams, MarkAndListWhatIsWanted) {
    const auto is_wanted = [](i64 i) { return i % 3 == 0; };
    EXPECT_EQ(CpuTeam::mask(64, is_wanted), 0x9249249249249249U);
    EXPECT_EQ(LaneTeam::mask(7, is_wanted), 0b1001001U);
    std::vector<int> kept(130);
    ASSERT_EQ(CpuTeam::compact(130, kept.data(), is_wanted), 44);
    for (int i = 0; i < 44; ++i) {
        EXPECT_EQ(kept[i], 3 * i);
    }
}

TEST(LaneSort, SortsListsOfEveryLength) {
    for (int count = 0; count < 211; ++count) {
        std::vector<int> items(count);
        std::generate(items.begin(), items.end(), [i = 0]() mutable { return ++i * 97 % 211; });
        std::vector<int> expected = items;
        std::sort(expected.begin(), expected.end());
        sort_on_lane(items.data(), count, std::less());
        EXPECT_EQ(items, expected);
    }
}

}  // namespace
}  // namespace skybid::test
