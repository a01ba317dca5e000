#pragma once

#include "kernels/core/portable.hpp"

namespace skybid::procurement {

/// What the widest set holds.
inline constexpr int max_tasks = 1024;

/// Calls visit(task) for each bit of a mask, by rising task.
template <class Visit>
SKYBID_HD void for_each_task(const u64* words, int count, Visit visit) {
    for (int w = 0; w < count; ++w) {
        for (u64 rest = words[w]; rest != 0; rest &= rest - 1) {
            visit(64 * w + lowest_bit(rest));
        }
    }
}

/// A set of up to 64 * Words tasks. Kernels are compiled for a few widths, so that the usual one is a single register.
template <int Words>
struct TaskSet {
    u64 words[Words];  // NOLINT(*-c-arrays): std::array is not available on the device

    /// From planes of 32 tasks, which lie `stride` apart so that a lane can be one set.
    SKYBID_HD static TaskSet from_planes(const u32* first, int stride) {
        TaskSet set{};
        for (int w = 0; w < Words; ++w) {
            set.words[w] = *row(first, 2 * w, stride) | u64{*row(first, 2 * w + 1, stride)} << 32U;
        }
        return set;
    }

    SKYBID_HD void add(int task) { words[word_of(task)] |= u64{1} << (task & 63); }
    SKYBID_HD void add_if(bool condition, int task) {
        words[word_of(task)] |= static_cast<u64>(condition) << (task & 63);
    }
    SKYBID_HD void remove(int task) { remove_if(true, task); }
    SKYBID_HD void remove_if(bool condition, int task) {
        words[word_of(task)] &= ~(static_cast<u64>(condition) << (task & 63));
    }

    /// Returns the lowest task, and removes it unless it is the only one.
    SKYBID_HD int take_first_but_last() {
        int w = 0;
        while (w < Words - 1 && words[w] == 0) {
            ++w;
        }
        const u64 word = words[w];
        u64 others = word & (word - 1);
        for (int later = w + 1; later < Words; ++later) {
            others |= words[later];
        }
        words[w] = others != 0 ? word & (word - 1) : word;
        return 64 * w + lowest_bit(word);
    }

    SKYBID_HD void unite(const TaskSet& other) {
        for (int w = 0; w < Words; ++w) {
            words[w] |= other.words[w];
        }
    }

    [[nodiscard]] SKYBID_HD bool within(const TaskSet& other) const {
        u64 outside = 0;
        for (int w = 0; w < Words; ++w) {
            outside |= words[w] & ~other.words[w];
        }
        return outside == 0;
    }

    [[nodiscard]] SKYBID_HD bool equals(const TaskSet& other) const { return within(other) && other.within(*this); }

    /// Among sets of one size, by their lists of members: the one with the lowest task that the other lacks is first.
    [[nodiscard]] SKYBID_HD bool precedes(const TaskSet& other) const {
        int w = 0;
        while (w < Words - 1 && words[w] == other.words[w]) {
            ++w;
        }
        const u64 differing = words[w] ^ other.words[w];
        return (differing & (0 - differing) & words[w]) != 0;
    }

    static constexpr int task_bits = Words == 1 ? 6 : Words == 2 ? 7 : 10;
    static constexpr int opening_length = 63 / task_bits;

    /// The first members as the digits of one number. Where two differ, they order sets as `precedes` does.
    [[nodiscard]] SKYBID_HD i64 opening() const {
        static_assert(64 * Words <= 1 << task_bits);
        i64 digits = 0;
        int length = 0;
        for_each([&](int task) { digits = length++ < opening_length ? digits << task_bits | task : digits; });
        return digits;
    }

    [[nodiscard]] SKYBID_HD int size() const {
        int count = 0;
        for (int w = 0; w < Words; ++w) {
            count += count_bits(words[w]);
        }
        return count;
    }

    [[nodiscard]] SKYBID_HD u32 hash() const {
        u64 mixed = 0;
        for (int w = 0; w < Words; ++w) {
            mixed = (mixed ^ words[w] ^ (words[w] >> 29U)) * 0x9e3779b97f4a7c15U;
            mixed ^= mixed >> 32U;
        }
        return static_cast<u32>(mixed);
    }

    template <class Visit>
    SKYBID_HD void for_each(Visit visit) const {
        for_each_task(words, Words, visit);
    }

  private:
    SKYBID_HD static int word_of(int task) { return Words == 1 ? 0 : task >> 6; }
};

/// The narrowest compiled width that holds this many tasks.
inline int words_for(int tasks) { return tasks <= 64 ? 1 : tasks <= 128 ? 2 : tasks <= 256 ? 4 : 16; }

}  // namespace skybid::procurement
