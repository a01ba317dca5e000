#include <gmock/gmock.h>

#include <algorithm>
#include <array>

#include "host/engine/threads.hpp"
#include "kernels/core/arena.hpp"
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
