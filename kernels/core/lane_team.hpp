#pragma once

#include "kernels/core/scratch.hpp"

namespace skybid {

/// The first of the least terms of a list.
struct Least {
    int place;  ///< `none` if no term is below the limit, which is then the value.
    double value;
};

/// Likewise, with the least of the other terms.
struct TwoLeast {
    Least first;
    double second;
};

/// A team of one lane, which has a short sequential problem to itself. `CpuTeam` adds the calls that use a vector
/// unit, and `WarpTeam` offers them all on a warp.
///
/// A kernel's code outside these calls runs on every lane of its team, so it may read memory but must not write it.
/// Each call ends with all its writes visible to the whole team.
class LaneTeam {
  public:
    /// What a lane computes in where it has several like problems at hand; see pack.hpp.
    using Floats = float;

    SKYBID_HD explicit LaneTeam(void* scratch = nullptr) : scratch_(scratch) {}

    template <class Kernel>
    [[nodiscard]] SKYBID_HD auto scratch_for(const Kernel& kernel) const {
        Scratch scratch(scratch_);
        return kernel.carve(scratch);
    }

    /// For a value that a long kernel needs throughout, one of each type at a time. A warp keeps it in memory, since it
    /// and all that follows from it would fill the registers.
    template <class T>
    [[nodiscard]] SKYBID_HD static T hold(const T& value) {
        return value;
    }

    /// Calls body(0..count - 1) in any order: no call may read what another writes.
    template <class Body>
    SKYBID_HD static void spread(int count, Body body) {
        for (int i = 0; i < count; ++i) {
            body(i);
        }
    }

    /// For a sequential step: one lane runs it.
    template <class Body>
    SKYBID_HD static void once(Body body) {
        body();
    }

    /// Lists, in order, each i for which keep(i), and returns how many. `kept` needs room for `count`.
    template <class Keep>
    SKYBID_HD static int compact(int count, int* kept, Keep keep) {
        int size = 0;
        for (int i = 0; i < count; ++i) {
            kept[size] = i;
            size += keep(i) ? 1 : 0;
        }
        return size;
    }

    /// Has bit i set if holds(i), for a count up to 64.
    template <class Holds>
    SKYBID_HD static u64 mask(int count, Holds holds) {
        u64 bits = 0;
        for (int i = 0; i < count; ++i) {
            bits |= static_cast<u64>(holds(i)) << static_cast<u64>(i);
        }
        return bits;
    }

    /// The greatest of `start` and every term(i). Terms are integers, for which order cannot matter.
    template <class T, class Term>
    SKYBID_HD static T greatest(int count, T start, Term term) {
        for (int i = 0; i < count; ++i) {
            start = max(start, term(i));
        }
        return start;
    }

    template <class T, class Term>
    SKYBID_HD static T least(int count, T start, Term term) {
        for (int i = 0; i < count; ++i) {
            start = min(start, term(i));
        }
        return start;
    }

    /// Among the terms below `limit`. As in `spread`, term(i) may write what is its own.
    template <class Term>
    SKYBID_HD static Least first_least(int count, double limit, Term term) {
        Least found{none, limit};
        for (int i = 0; i < count; ++i) {
            // If both lines made the same comparison, GCC would pass the least through an integer register each time.
            const double least = min<double>(found.value, term(i));
            found.place = least < found.value ? i : found.place;
            found.value = least;
        }
        return found;
    }

    /// `values` must be followed by the limit, up to a multiple of `two_least_step`.
    SKYBID_HD static TwoLeast two_least(const double* values, int count, double limit) {
        TwoLeast found{{none, limit}, limit};
        for (int i = 0; i < count; ++i) {
            found.first.place = values[i] < found.first.value ? i : found.first.place;
            found.second = min(found.second, max(found.first.value, values[i]));
            found.first.value = min(found.first.value, values[i]);
        }
        return found;
    }

    static constexpr int two_least_step = 8;

  private:
    void* scratch_;
};

}  // namespace skybid
