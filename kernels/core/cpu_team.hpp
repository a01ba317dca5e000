#pragma once

#include <algorithm>
#include <array>

#include "kernels/core/lane_team.hpp"
#include "kernels/core/random_rows.hpp"
#include "kernels/core/sort_key.hpp"

namespace skybid {

/// One core at work on one item of a launch; its lanes are those of the vector unit.
class CpuTeam : public LaneTeam {
  public:
    using LaneTeam::LaneTeam;

    /// The same values, to be read again and again. A warp takes a short list into shared memory, where it has one
    /// place for each type and `Place`.
    template <int Place, class T>
    [[nodiscard]] static T* bring_near(T* values, int /*count*/) {
        return values;
    }

    /// A kernel's table of `lookup_words` that lanes read at random, in the memory that is best for that.
    template <class Kernel>
    [[nodiscard]] static const u32* lookup_for(const Kernel& kernel) {
        return kernel.lookup();
    }

    /// Of things made of whole 32-bit words.
    template <class T>
    static void copy(const T* from, int count, T* to) {
        std::copy_n(from, count, to);
    }

    /// As `spread`, for a body that a vector unit can run.
    template <class Body>
    static void for_each(int count, Body body) {
#pragma omp simd
        for (int i = 0; i < count; ++i) {
            body(i);
        }
    }

    /// Calls body(row, column), vectorised along each row.
    template <class Body>
    static void for_each(int rows, int columns, Body body) {
        for (int r = 0; r < rows; ++r) {
            for_each(columns, [&](int c) { body(r, c); });
        }
    }

    /// Calls body(i, words), with the trial's words at address_of(i).
    template <class Purpose, class AddressOf, class Body>
    static void draw(int count, TrialRandom trial, Purpose purpose, AddressOf address_of, Body body) {
        const RandomWords shared = trial.counter(purpose, {0});
        RandomRows rows;  // NOLINT(*-member-init): filled next
        for (int first = 0; first < count; first += RandomRows::length) {
            const int some = min(RandomRows::length, count - first);
            for_each(16, [&, last = (some - 1) & ~15](int i) { rows.c[last + i] = rows.d[last + i] = 0; });
            for_each(some, [&](int i) {
                const Address address = address_of(first + i);
                rows.c[i] = address.entity;
                rows.d[i] = address.draw;
            });
            rows.encrypt(shared.a, shared.b, trial.seed, some);
            for_each(some, [&](int i) { body(first + i, RandomWords{rows.a[i], rows.b[i], rows.c[i], rows.d[i]}); });
        }
    }

    /// Within `spread`: puts `value` in an entry that holds `none`, and returns what it held. Which of several claims
    /// wins is left open, so the outcome must not depend on it.
    static int claim(int* entry, int value) {
        const int held = *entry;
        *entry = held == none ? value : held;
        return held;
    }

    /// Replaces integers by their running sums, and returns the total.
    template <class T>
    static T scan(T* values, int count) {
        T total = 0;
        for (int i = 0; i < count; ++i) {
            total += values[i];
            values[i] = total;
        }
        return total;
    }

    /// Replaces each of `count` tickets by the place of the first of `count` running sums that exceeds it.
    static void search(const int* sums, int* tickets, int count) {
        constexpr int lanes = 8;
        if (count > 64 || count % lanes != 0) {
            for_each(count, [&](int i) { tickets[i] = first_above(sums, count, tickets[i]); });
            return;
        }
        // Counting the sums that do not exceed it takes more steps than bisection, but they are vector steps.
        for (int* own = tickets; own < tickets + count; own += lanes) {
            std::array<int, lanes> above{};
            for (int i = 0; i < count; ++i) {
                for_each(lanes, [&](int lane) { above[lane] += sums[i] > own[lane] ? 1 : 0; });
            }
            for_each(lanes, [&](int lane) { own[lane] = count - above[lane]; });
        }
    }

    /// Sorts distinct keys by counting the smaller ones, which on lists this short beats any branching sort.
    static void sort(u64* keys, int count) {
        SKYBID_EXPECT(count <= team_sort_limit);
        std::array<i64, team_sort_limit> unsorted;  // NOLINT(*-member-init): filled next
        for_each(count, [&](int i) { unsorted[i] = static_cast<i64>(keys[i]); });
        for (int i = 0; i < count; ++i) {
            i64 rank = 0;
            for (int other = 0; other < count; ++other) {
                rank += unsorted[other] < unsorted[i] ? 1 : 0;
            }
            keys[rank] = static_cast<u64>(unsorted[i]);
        }
    }
};

}  // namespace skybid
