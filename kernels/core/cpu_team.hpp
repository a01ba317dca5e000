#pragma once

#include <algorithm>
#include <array>

#include "kernels/core/lane_team.hpp"
#include "kernels/core/pack.hpp"
#include "kernels/core/random_rows.hpp"
#include "kernels/core/sort_key.hpp"

namespace skybid {

/// One core at work on one item of a launch; its lanes are those of the vector unit.
class CpuTeam : public LaneTeam {
  public:
    using LaneTeam::LaneTeam;
    using Floats = Pack<most_float_lanes, float>;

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

    template <class Holds>
    static u64 mask(int count, Holds holds) {
        u64 bits = 0;
#pragma omp simd reduction(| : bits)
        for (u64 i = 0; i < static_cast<u64>(count); ++i) {
            bits |= single_bits[i] & (holds(static_cast<i64>(i)) ? ~u64{0} : 0);
        }
        return bits;
    }

    /// Tests first and stores later, since a load must often wait until the place of every earlier store is known.
    template <class Keep>
    static int compact(int count, int* kept, Keep keep) {
        int size = 0;
        for (int first = 0; first < count; first += 64) {
            const int some = min(64, count - first);
            u64 bits = 0;
            for (int i = some - 1; i >= 0; --i) {
                bits = 2 * bits + (keep(first + i) ? 1 : 0);
            }
            for (; bits != 0; bits &= bits - 1) {
                kept[size++] = first + lowest_bit(bits);
            }
        }
        return size;
    }

    static TwoLeast two_least(const double* values, int count, double limit) {
        using Doubles = Pack<two_least_step / 2>;
        // Two sets of lanes take turns, since each step must wait for the one before it.
        std::array<Doubles, 2> least{limit, limit};
        std::array<Doubles, 2> second = least;
        std::array<Doubles, 2> place{none, none};
        Doubles next = from_lanes<Doubles>([](int lane) { return lane; });
        for (int i = 0; i < count; i += two_least_step) {
            for (int set = 0; set < 2; ++set, next += width_of<Doubles>) {
                const Doubles own = Doubles::load(row(values + i, set, width_of<Doubles>));
                place[set] = if_below(own, least[set], next, place[set]);
                second[set] = min(second[set], max(least[set], own));
                least[set] = min(least[set], own);
            }
        }
        const Doubles both = min(least[0], least[1]);
        const Doubles seconds = min(min(second[0], second[1]), max(least[0], least[1]));
        TwoLeast found{{none, limit}, limit};
        for (int lane = 0; lane < width_of<Doubles>; ++lane) {
            found.second = min(min(found.second, lane_of(seconds, lane)), max(found.first.value, lane_of(both, lane)));
            found.first.value = min(found.first.value, lane_of(both, lane));
        }
        const auto first_of = [&](int set) { return if_below(found.first.value, least[set], count, place[set]); };
        found.first.place = static_cast<int>(least_lane(min(first_of(0), first_of(1))));
        return found;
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

  private:
    static constexpr std::array<u64, 64> single_bits = [] {
        std::array<u64, 64> bits{};
        for (u64 i = 0; i < bits.size(); ++i) {
            bits[i] = u64{1} << i;
        }
        return bits;
    }();
};

}  // namespace skybid
