#pragma once

#include "kernels/core/scratch.hpp"

namespace skybid {

/// The first of the least terms of a list.
struct Least {
    int place;  ///< `none` if no term is below the limit, which is then the value.
    double value;
};

/// A team of one lane, which has a short sequential problem to itself. `CpuTeam` adds the calls that use a vector
/// unit, and `WarpTeam` offers them all on a warp.
///
/// A kernel's code outside these calls runs on every lane of its team, so it may read memory but must not write it.
/// Each call ends with all its writes visible to the whole team.
class LaneTeam {
  public:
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
            const double value = term(i);
            found.place = value < found.value ? i : found.place;  // A branch here cannot be predicted.
            found.value = min(found.value, value);
        }
        return found;
    }

  private:
    void* scratch_;
};

}  // namespace skybid
