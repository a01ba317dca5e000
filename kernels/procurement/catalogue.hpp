#pragma once

#include "kernels/core/scratch.hpp"
#include "kernels/procurement/crossings.hpp"

namespace skybid::procurement {

/// Each community's coverable sets in one slot, in catalogue order.
struct Catalogues {
    int capacity;  ///< A power of two.
    int* counts;   ///< `overflowed` where the capacity was too small.
    int* spoilt;   ///< Set then, and never cleared: the host enlarges the tables, and launches again.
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
    static constexpr int pairs_at_once =
        Words > 2 ? 1024 : 256;            ///< Vertices grow as tasks squared, so they are streamed.
    static constexpr int pool_factor = 4;  ///< A cell is found once from each of its vertices.
    static constexpr bool scratch_is_large = true;
    static constexpr int resident_blocks = Words > 1 ? 1 : 8;
    using Set = TaskSet<Words>;

    Markets markets;
    int slot;
    float radius_m;
    float capacity_mbit;
    Catalogues catalogues;

    struct Work {
        Crossings<Words> crossings;
        Set* pool;
        int* table;  ///< A hash table of places in the pool; later, each distinct set's size.
        int* kept;
        int* distinct;
        i64* openings;
        int* rank;
        float* loads;
    };

    SKYBID_HD Work carve(Scratch& s) const {
        const int pairs = pairs_at_once + markets.task_capacity;
        const int pool = pool_factor * catalogues.capacity;
        return {Crossings<Words>(s, pairs, radius_m, capacity_mbit),
                s.take<Set>(pool),
                s.take<int>(2 * pool),
                s.take<int>(max(pool, pairs)),
                s.take<int>(pool),
                s.take<i64>(catalogues.capacity),
                s.take<int>(pool),
                s.take<float>(pool)};
    }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int community) const {
        const Work& work = team.hold(team.scratch_for(*this));
        const Tasks& tasks = team.hold(brought_near(team, markets.tasks(community, slot)));
        int pooled = add_home_sets(team, work, tasks);
        int pairs = 0;
        // Each pair comes once as tasks `gap` apart on a ring, which keeps the rows of one length.
        for (int gap = 1; 2 * gap <= tasks.count && pooled != Catalogues::overflowed; ++gap) {
            pairs = work.crossings.add_pairs(team, tasks, gap, pairs);
            if (pairs >= pairs_at_once || 2 * (gap + 1) > tasks.count) {
                pooled = add_cells(team, work, work.crossings.find_cells(team, tasks, pairs), pooled);
                pairs = 0;
            }
        }
        const int count = pooled == Catalogues::overflowed
                              ? pooled
                              : write_in_order(team, work, tasks, keep_distinct(team, work, pooled), community);
        team.once([&] {
            catalogues.counts[community] = count;
            catalogues.spoilt[community] |= count == Catalogues::overflowed ? 1 : 0;
        });
    }

  private:
    template <class Team>
    SKYBID_HD static Tasks brought_near(Team& team, Tasks tasks) {
        return {tasks.count, team.template bring_near<0>(tasks.x_m, tasks.count),
                team.template bring_near<1>(tasks.y_m, tasks.count),
                team.template bring_near<2>(tasks.size_mbit, tasks.count), tasks.user};
    }

    SKYBID_HD static float load_of(const Set& set, const Tasks& tasks) {
        float load = 0;
        set.for_each([&](int task) { load += tasks.size_mbit[task]; });
        return load;
    }

    template <class Team>
    SKYBID_HD int add_home_sets(Team& team, const Work& work, const Tasks& tasks) const {
        u32* planes = work.crossings.spare_planes();
        team.for_each(2 * Words * tasks.count, [&](int i) { planes[i] = 0; });
        for (int other = 0; other < tasks.count; ++other) {
            const Vec2 position = tasks.position(other);
            u32* plane = row(planes, other / 32, tasks.count);
            team.for_each(tasks.count, [&](int m) {
                plane[m] |= squared_length(tasks.position(m) - position) <= square(radius_m) ? 1U << (other % 32) : 0U;
            });
        }
        team.spread(tasks.count,
                    [&](int m) { work.pool[m] = home_set(Set::from_planes(planes + m, tasks.count), tasks, m); });
        return tasks.count;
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

    /// Returns the pool's new size.
    template <class Team>
    SKYBID_HD int add_cells(Team& team, const Work& work, int pairs, int pooled) const {
        const Crossings<Words>& crossings = work.crossings;
        for (int cell = 0; cell < Crossings<Words>::cells; ++cell) {
            const int found = team.compact(pairs, work.kept, [&](int pair) { return crossings.may_fit(pair, cell); });
            if (pooled + found > pool_factor * catalogues.capacity) {
                return Catalogues::overflowed;
            }
            team.spread(found, [&](int i) { work.pool[pooled + i] = crossings.members(work.kept[i], cell); });
            pooled += found;
        }
        return pooled;
    }

    /// Lists one place in the pool for each distinct set. Which of its copies that is may vary, but the set cannot.
    template <class Team>
    SKYBID_HD int keep_distinct(Team& team, const Work& work, int pooled) const {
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
        team.spread(count, [&](int i) { work.table[i] = work.pool[work.distinct[i]].size(); });
        return count;
    }

    /// More members first, and within one size by counting the sets that precede.
    template <class Team>
    SKYBID_HD int write_in_order(Team& team, const Work& work, const Tasks& tasks, int distinct, int community) const {
        Set* sets = catalogues.sets<Words>(community);
        int written = 0;
        for (int size = team.greatest(distinct, 0, [&](int i) { return work.table[i]; }); size > 0; --size) {
            // Within one size, every loop over members has the same length.
            const int alike = team.compact(distinct, work.rank, [&](int i) { return work.table[i] == size; });
            const auto alike_at = [&](int i) { return work.pool[work.distinct[work.rank[i]]]; };
            team.spread(alike, [&](int i) { work.loads[i] = load_of(alike_at(i), tasks); });
            const int count = team.compact(alike, work.kept, [&](int i) { return work.loads[i] <= capacity_mbit; });
            if (written + count > catalogues.capacity) {
                return Catalogues::overflowed;
            }
            const auto set_at = [&](int i) { return alike_at(work.kept[i]); };
            team.spread(count, [&](int i) { work.openings[i] = set_at(i).opening(); });
            team.spread(count, [&](int i) {
                const Set own = set_at(i);
                const i64 opening = work.openings[i];
                i64 place = written;
                for (int other = 0; other < count; ++other) {
                    place += work.openings[other] < opening ? 1 : 0;
                }
                for (int other = 0; other < count && size > Set::opening_length; ++other) {
                    place += work.openings[other] == opening && set_at(other).precedes(own) ? 1 : 0;
                }
                sets[place] = own;
                row(catalogues.load_mbit, community, catalogues.capacity)[place] = work.loads[work.kept[i]];
            });
            written += count;
        }
        return written;
    }
};

}  // namespace skybid::procurement
