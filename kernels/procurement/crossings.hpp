#pragma once

#include "kernels/core/scratch.hpp"
#include "kernels/core/scratch_table.hpp"
#include "kernels/procurement/circles.hpp"

namespace skybid::procurement {

/// Some pairs of crossing circles, and the cells that meet at their vertices. A lane is one pair.
template <int Words>
class Crossings {
  public:
    /// Bit 0 leaves out the first task, bit 1 the second, and bit 2 picks the right-hand vertex.
    static constexpr int cells = 8;

    SKYBID_HD Crossings(Scratch& s, int capacity, float radius_m, float capacity_mbit)
        : height_(ScratchTable::height_for(capacity)),
          at_(s.take<float>(i64{columns} * height_), height_),
          pairs_(s.take<int>(height_)),
          marks_(s.take<int>(height_)),
          planes_(s.take<u32>(i64{4 * Words} * height_)),
          radius_m_(radius_m),
          capacity_mbit_(capacity_mbit) {}

    /// Room for a set for each task, until `find_cells`.
    [[nodiscard]] SKYBID_HD u32* spare_planes() const { return planes_; }

    /// Adds the tasks `gap` apart to the `count` pairs so far, and returns the new count.
    template <class Team>
    SKYBID_HD int add_pairs(Team& team, const Tasks& tasks, int gap, int count) const {
        const auto partner = [&](int i) { return i + gap < tasks.count ? i + gap : i + gap - tasks.count; };
        int* added = pairs_ + count;
        const int found = team.compact(2 * gap == tasks.count ? gap : tasks.count, added, [&](int i) {
            return circles_cross(tasks.position(partner(i)) - tasks.position(i), radius_m_);
        });
        // From the lower task, as `nearest_corner` has it, so that both round alike.
        team.spread(found, [&](int i) {
            added[i] = min(added[i], partner(added[i])) << 16 | max(added[i], partner(added[i]));
        });
        return count + found;
    }

    /// Returns how many pairs it has kept.
    template <class Team>
    SKYBID_HD int find_cells(Team& team, const Tasks& tasks, int count) const {
        // In a crowd, a few of the tasks show most vertices to be too heavy. That keeps the cost below tasks cubed.
        for (int few = 32; Words > 2 && 2 * few <= tasks.count; few *= 2) {
            cover(team, tasks, few, count);
            count = drop_heavy(team, count);
        }
        cover(team, tasks, tasks.count, count);
        return count;
    }

    /// False only for a cell that is clearly too heavy.
    [[nodiscard]] SKYBID_HD bool may_fit(int pair, int cell) const { return (marks_[pair] >> cell & 1) != 0; }

    [[nodiscard]] SKYBID_HD TaskSet<Words> members(int pair, int cell) const {
        auto set = TaskSet<Words>::from_planes(plane(0, cell / 4) + pair, 2 * height_);
        set.remove_if((cell & 1) != 0, first(pair));
        set.remove_if((cell & 2) != 0, second(pair));
        return set;
    }

  private:
    enum Column { from_x, from_y, to_x, to_y, bulge, first_mbit, second_mbit, left_mbit, right_mbit, columns };

    struct Covered {
        Vec2 position;
        float size_mbit;
        u32 bit;
    };

    [[nodiscard]] SKYBID_HD int first(int pair) const { return pairs_[pair] >> 16; }
    [[nodiscard]] SKYBID_HD int second(int pair) const { return pairs_[pair] & 0xffff; }
    [[nodiscard]] SKYBID_HD u32* plane(int task, int side) const { return row(planes_, task / 32 * 2 + side, height_); }

    /// Each vertex's members and load among the first `task_count` tasks, and from those the marks.
    template <class Team>
    SKYBID_HD void cover(Team& team, const Tasks& tasks, int task_count, int count) const {
        const int rows = whole_vectors(count);
        place_vertices(team, tasks, count);
        team.for_each(4 * Words, rows, [&](int index, int p) { row(planes_, index, height_)[p] = 0; });
        for (int task = 0; task < task_count; task += 2) {
            const auto covered = [&](int further) {
                const int own = min(task + further, task_count - 1);
                const bool exists = own == task + further;
                return Covered{tasks.position(own), exists ? tasks.size_mbit[own] : 0, exists ? 1U << (own % 32) : 0};
            };
            add_to_covers(team, rows, plane(task, 0), plane(task, 1), covered(0), covered(1));
        }
        team.for_each(rows, [&](int p) {
            const auto fits = [&](float mbit, int bit) { return mbit <= capacity_mbit_ ? bit : 0; };
            const auto marks = [&](float mbit) {
                const float less_first = mbit - at_(first_mbit, p);
                return fits(mbit, 1) | fits(less_first, 2) | fits(mbit - at_(second_mbit, p), 4) |
                       fits(less_first - at_(second_mbit, p), 8);
            };
            marks_[p] = marks(0.999F * at_(left_mbit, p)) | marks(0.999F * at_(right_mbit, p)) << 4;
        });
    }

    template <class Team>
    SKYBID_HD void place_vertices(Team& team, const Tasks& tasks, int count) const {
        team.spread(count, [&](int p) {
            const int from = first(p);
            const int to = second(p);
            at_(from_x, p) = tasks.x_m[from];
            at_(from_y, p) = tasks.y_m[from];
            at_(first_mbit, p) = tasks.size_mbit[from];
            at_(to_x, p) = tasks.x_m[to];
            at_(to_y, p) = tasks.y_m[to];
            at_(second_mbit, p) = tasks.size_mbit[to];
        });
        team.for_each(whole_vectors(count), [&](int p) {
            at_(bulge, p) = bulge_of(Vec2{at_(to_x, p) - at_(from_x, p), at_(to_y, p) - at_(from_y, p)}, radius_m_);
            at_(left_mbit, p) = at_(right_mbit, p) = 0;
        });
    }

    /// Two tasks in a pass spare loads and stores of the sums; more would not fit in a GPU thread's registers.
    template <class Team>
    SKYBID_HD void add_to_covers(Team& team, int rows, u32* left_plane, u32* right_plane, Covered one,
                                 Covered other) const {
        team.for_each(rows, [&](int p) {
            const Vec2 from{at_(from_x, p), at_(from_y, p)};
            const Vec2 to{at_(to_x, p), at_(to_y, p)};
            const float own_bulge = at_(bulge, p);
            float left = at_(left_mbit, p);
            float right = at_(right_mbit, p);
            u32 left_bits = left_plane[p];
            u32 right_bits = right_plane[p];
            const auto add = [&](Covered task) {
                const u32 in_left = vertex_covers(from, to, own_bulge, task.position) ? ~0U : 0U;
                const u32 in_right = vertex_covers(from, to, -own_bulge, task.position) ? ~0U : 0U;
                left_bits |= in_left & task.bit;
                right_bits |= in_right & task.bit;
                left += math::from_bits(in_left & math::bits_of(task.size_mbit));
                right += math::from_bits(in_right & math::bits_of(task.size_mbit));
            };
            add(one);
            add(other);
            at_(left_mbit, p) = left;
            at_(right_mbit, p) = right;
            left_plane[p] = left_bits;
            right_plane[p] = right_bits;
        });
    }

    template <class Team>
    SKYBID_HD int drop_heavy(Team& team, int count) const {
        auto* kept = reinterpret_cast<int*>(planes_);
        count = team.compact(count, kept, [&](int p) { return marks_[p] != 0; });
        team.spread(count, [&](int i) { kept[i] = pairs_[kept[i]]; });
        team.copy(kept, count, pairs_);
        return count;
    }

    int height_;
    ScratchTable at_;
    int* pairs_;  ///< The lower task, above the higher.
    int* marks_;  ///< A bit for each cell.
    u32* planes_;
    float radius_m_;
    float capacity_mbit_;
};

}  // namespace skybid::procurement
