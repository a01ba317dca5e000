#pragma once

#include "kernels/core/scratch.hpp"
#include "kernels/procurement/circles.hpp"

namespace skybid::procurement {

/// Each community's coverable sets in one slot, in catalogue order.
struct Catalogues {
    int capacity;  ///< A power of two.
    int* counts;   ///< `overflowed` where the capacity was too small; the host then enlarges it and launches again.
    u64* members;
    float* load_mbit;

    static constexpr int overflowed = -1;

    template <int Words>
    [[nodiscard]] SKYBID_HD TaskSet<Words>* sets(int community) const {
        return row(reinterpret_cast<TaskSet<Words>*>(members), community, capacity);
    }
};

/// Casa: the cells of the arrangement of the tasks' circles, and each task's home set, as far as one UAV can carry
/// them.
template <int Words>
struct BuildCatalogue {
    static constexpr const char* name = "build_catalogue";
    static constexpr int pairs_at_once = 256;  ///< Vertices grow as tasks squared, so they are streamed.
    static constexpr int pool_factor = 4;      ///< A cell is found once from each of its vertices.
    using Set = TaskSet<Words>;

    Markets markets;
    int slot;
    float radius_m;
    float capacity_mbit;
    Catalogues catalogues;

    /// Pairs of crossing circles. Arrays of vertices hold the left ones, then the right ones.
    struct Crossings {
        int* first;
        int* second;
        float* from_x;
        float* from_y;
        float* to_x;
        float* to_y;
        float* bulge;
        float* load_mbit;  ///< Of each vertex's cover,
        u32* cover;        ///< and its tasks, in planes of 32 so that a lane is one vertex.
    };

    struct Work {
        Crossings crossings;
        Set* pool;
        int* table;  ///< A hash table of places in the pool; later, each distinct set's size.
        int* kept;
        int* distinct;
        Set* group;
        int* rank;
    };

    SKYBID_HD Work carve(Scratch& s) const {
        const int pairs = pairs_at_once + markets.task_capacity;
        const int pool = pool_factor * catalogues.capacity;
        return {
            {s.take<int>(pairs), s.take<int>(pairs), s.take<float>(pairs), s.take<float>(pairs), s.take<float>(pairs),
             s.take<float>(pairs), s.take<float>(pairs), s.take<float>(2 * pairs), s.take<u32>(4 * Words * pairs)},
            s.take<Set>(pool),
            s.take<int>(2 * pool),
            s.take<int>(max(pool, 2 * pairs)),
            s.take<int>(pool),
            s.take<Set>(pool),
            s.take<int>(pool)};
    }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int community) const {
        const Work work = team.scratch_for(*this);
        const Tasks tasks = markets.tasks(community, slot);
        int pooled = add_home_sets(team, work, tasks);
        int pairs = 0;
        // Each pair comes once as tasks `gap` apart on a ring, which keeps the rows of one length.
        for (int gap = 1; 2 * gap <= tasks.count && pooled != Catalogues::overflowed; ++gap) {
            const auto partner = [&](int i) { return i + gap < tasks.count ? i + gap : i + gap - tasks.count; };
            int* first = work.crossings.first + pairs;
            const int found = team.compact(2 * gap == tasks.count ? gap : tasks.count, first, [&](int i) {
                return circles_cross(tasks.position(partner(i)) - tasks.position(i), radius_m);
            });
            team.spread(found, [&](int i) { work.crossings.second[pairs + i] = partner(first[i]); });
            pairs += found;
            if (pairs >= pairs_at_once || 2 * (gap + 1) > tasks.count) {
                find_covers(team, work.crossings, tasks, pairs);
                pooled = add_cells(team, work, tasks, pairs, pooled);
                pairs = 0;
            }
        }
        const int count = pooled == Catalogues::overflowed
                              ? pooled
                              : write_in_order(team, work, tasks, keep_distinct(team, work, tasks, pooled), community);
        team.once([&] { catalogues.counts[community] = count; });
    }

  private:
    SKYBID_HD static float load_of(const Set& set, const Tasks& tasks) {
        float load = 0;
        set.for_each([&](int task) { load += tasks.size_mbit[task]; });
        return load;
    }

    template <class Team>
    SKYBID_HD int add_home_sets(Team& team, const Work& work, const Tasks& tasks) const {
        u32* planes = work.crossings.cover;
        team.for_each(2 * Words * tasks.count, [&](int i) { planes[i] = 0; });
        for (int other = 0; other < tasks.count; ++other) {
            const Vec2 position = tasks.position(other);
            u32* plane = row(planes, other / 32, tasks.count);
            team.for_each(tasks.count, [&](int m) {
                plane[m] |= squared_length(tasks.position(m) - position) <= square(radius_m) ? 1U << (other % 32) : 0U;
            });
        }
        team.spread(tasks.count,
                    [&](int m) { work.pool[m] = home_set(from_planes(planes + m, tasks.count), tasks, m); });
        return tasks.count;
    }

    SKYBID_HD static Set from_planes(const u32* first, int stride) {
        Set set{};
        for (int w = 0; w < Words; ++w) {
            set.words[w] = *row(first, 2 * w, stride) | u64{*row(first, 2 * w + 1, stride)} << 32U;
        }
        return set;
    }

    /// Takes the nearest neighbour that still fits, again and again.
    [[nodiscard]] SKYBID_HD Set home_set(Set neighbours, const Tasks& tasks, int m) const {
        if (load_of(neighbours, tasks) <= 0.999F * capacity_mbit) {
            return neighbours;
        }
        Set home{};
        float load = 0;
        for (int next = m; next != none;) {
            home.add(next);
            neighbours.remove(next);
            load += tasks.size_mbit[next];
            next = none;
            float least = math::huge;
            neighbours.for_each([&](int k) {
                const float squared = load + tasks.size_mbit[k] <= capacity_mbit
                                          ? squared_length(tasks.position(k) - tasks.position(m))
                                          : math::huge;
                next = squared < least ? k : next;
                least = min(least, squared);
            });
        }
        return home;
    }

    template <class Team>
    SKYBID_HD void find_covers(Team& team, const Crossings& crossings, const Tasks& tasks, int pairs) const {
        const Crossings c = crossings;
        team.spread(pairs, [&](int p) {
            // From the lower task, as `nearest_corner` has it, so that both round alike.
            const Vec2 from = tasks.position(min(c.first[p], c.second[p]));
            const Vec2 to = tasks.position(max(c.first[p], c.second[p]));
            c.from_x[p] = from.x;
            c.from_y[p] = from.y;
            c.to_x[p] = to.x;
            c.to_y[p] = to.y;
        });
        team.for_each(pairs, [&](int p) {
            c.bulge[p] = bulge_of({c.to_x[p] - c.from_x[p], c.to_y[p] - c.from_y[p]}, radius_m);
        });
        team.for_each(2 * pairs, [&](int v) { c.load_mbit[v] = 0; });
        team.for_each(4 * Words * pairs, [&](int i) { c.cover[i] = 0; });
        for (int task = 0; task < tasks.count; ++task) {
            const Vec2 position = tasks.position(task);
            const float size = tasks.size_mbit[task];
            const u32 bit = 1U << (task % 32);
            u32* plane = row(c.cover, task / 32, 2 * i64{pairs});
            team.for_each(pairs, [&](int p) {
                const bool left =
                    vertex_covers({c.from_x[p], c.from_y[p]}, {c.to_x[p], c.to_y[p]}, c.bulge[p], position);
                const bool right =
                    vertex_covers({c.from_x[p], c.from_y[p]}, {c.to_x[p], c.to_y[p]}, -c.bulge[p], position);
                plane[p] |= left ? bit : 0U;
                plane[pairs + p] |= right ? bit : 0U;
                c.load_mbit[p] += left ? size : 0.0F;
                c.load_mbit[pairs + p] += right ? size : 0.0F;
            });
        }
    }

    /// The four cells at each vertex, but for those clearly too heavy. Returns the pool's new size.
    template <class Team>
    SKYBID_HD int add_cells(Team& team, const Work& work, const Tasks& tasks, int pairs, int pooled) const {
        const Crossings& c = work.crossings;
        for (int cell = 0; cell < 8; ++cell) {
            const int side = cell / 4 * pairs;
            const float without_first = (cell & 1) != 0 ? 1 : 0;
            const float without_second = (cell & 2) != 0 ? 1 : 0;
            const int found = team.compact(pairs, work.kept, [&](int p) {
                return 0.999F * c.load_mbit[side + p] - without_first * tasks.size_mbit[c.first[p]] -
                           without_second * tasks.size_mbit[c.second[p]] <=
                       capacity_mbit;
            });
            if (pooled + found > pool_factor * catalogues.capacity) {
                return Catalogues::overflowed;
            }
            team.spread(found, [&](int i) {
                const int p = work.kept[i];
                Set set = from_planes(c.cover + side + p, 2 * pairs);
                if (without_first > 0) {
                    set.remove(c.first[p]);
                }
                if (without_second > 0) {
                    set.remove(c.second[p]);
                }
                work.pool[pooled + i] = set;
            });
            pooled += found;
        }
        return pooled;
    }

    /// Lists one place in the pool for each distinct set. Which of its copies that is may vary, but the set cannot.
    template <class Team>
    SKYBID_HD int keep_distinct(Team& team, const Work& work, const Tasks& tasks, int pooled) const {
        int entries = 32;
        while (entries < 2 * pooled) {
            entries *= 2;
        }
        team.for_each(entries, [&](int i) { work.table[i] = none; });
        team.spread(pooled, [&](int i) {
            const Set set = work.pool[i];
            int held = none;
            for (u32 probe = set.hash();
                 (held = team.claim(&work.table[probe & (entries - 1)], i)) != none && !work.pool[held].equals(set);) {
                ++probe;
            }
            work.rank[i] = held;
        });
        const int count = team.compact(pooled, work.distinct, [&](int i) { return work.rank[i] == none; });
        team.spread(count, [&](int i) {
            const Set set = work.pool[work.distinct[i]];
            work.table[i] = load_of(set, tasks) <= capacity_mbit ? set.size() : 0;
        });
        return count;
    }

    /// More members first, and within one size by counting the sets that precede.
    template <class Team>
    SKYBID_HD int write_in_order(Team& team, const Work& work, const Tasks& tasks, int distinct, int community) const {
        Set* sets = catalogues.sets<Words>(community);
        int written = 0;
        for (int size = team.greatest(distinct, 0, [&](int i) { return work.table[i]; }); size > 0; --size) {
            const int count = team.compact(distinct, work.kept, [&](int i) { return work.table[i] == size; });
            if (written + count > catalogues.capacity) {
                return Catalogues::overflowed;
            }
            team.spread(count, [&](int i) { work.group[i] = work.pool[work.distinct[work.kept[i]]]; });
            team.spread(count, [&](int i) {
                const Set own = work.group[i];
                i64 place = written;
                for (int other = 0; other < count; ++other) {
                    place += work.group[other].precedes(own) ? 1 : 0;
                }
                sets[place] = own;
                row(catalogues.load_mbit, community, catalogues.capacity)[place] = load_of(own, tasks);
            });
            written += count;
        }
        return written;
    }
};

}  // namespace skybid::procurement
