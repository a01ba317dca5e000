#pragma once

#include <new>

#include "kernels/core/sort_key.hpp"
#include "kernels/mission_planning/plan.hpp"
#include "kernels/mission_planning/steps.hpp"

namespace skybid::mission_planning {

/// The searches that are under way at once. One that finishes makes room for the next plan.
struct Pool {
    SKYBID_HD Pool(Scratch& s, int its_seats, Room its_room, std::size_t its_seat_bytes)
        : seats(its_seats),
          room(its_room),
          seat_bytes(its_seat_bytes),
          keys(s.take<u64>(seats)),
          kinds(s.take<u32>(seats)),
          plans(s.take<i64>(seats)),
          searches(s.take<Search>(seats)),
          rooms(s.take<char>(seats * static_cast<i64>(seat_bytes))) {}

    int seats;
    Room room;
    std::size_t seat_bytes;
    u64* keys;   ///< Each seat under the kind of its search,
    u32* kinds;  ///< and those kinds alone, to be counted.
    i64* plans;  ///< Which one each seat works on.
    Search* searches;
    char* rooms;
};

/// The plans of a batch, numbered by variant, then community, then pair.
struct PlanList {
    Community markets;
    int communities;
    std::array<Variant, variant_count> variants;
    int variants_wanted;

    struct Entry {
        const Uav& uav;
        std::span<const Device> area;
        Variant variant;
        Prospect& prospect;
    };

    [[nodiscard]] SKYBID_HD i64 count() const { return i64{variants_wanted} * communities * markets.sizes.pairs(); }

    [[nodiscard]] SKYBID_HD Entry operator[](i64 plan) const {
        const auto pair = static_cast<int>(plan % markets.sizes.pairs());
        const auto list = static_cast<int>(plan / markets.sizes.pairs());
        const Community market = markets[list % communities];
        const Variant variant = variants[list / communities];
        return {market.uavs[pair / market.sizes.areas], market.area(pair % market.sizes.areas), variant,
                market.prospects_of(variant)[pair]};
    }
};

/// Takes each search on to its next need, appraises those that finish, and starts open plans in the free seats.
struct SteerSearches {
    static constexpr const char* name = "steer_searches";
    static constexpr int resident_blocks = 4;

    SearchRules rules;
    PlanList plans;
    Pool pool;
    int busy_seats = 0;  ///< They come first in the pool's sorted keys.
    i64 next_plan = 0;   ///< While it is 0, the keys are yet to be written.

    struct Work {
        double* queues;
        PlanView<double> plan;
    };

    SKYBID_HD Work carve(Scratch& s) const {
        const Room room = pool.room;
        return {
            s.take<double>(room.devices),
            {0, s.take<std::array<double, 2>>(room.slots), s.take<double>(i64{room.slots} * room.devices),
             s.take<double>(i64{room.slots} * room.devices), s.take<double>(room.slots), s.take<double>(room.devices)}};
    }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int place) const {
        const int seat = next_plan == 0 ? place : index_of_key(pool.keys[place]);
        Search& search = pool.searches[seat];
        if (next_plan == 0) {
            Scratch room(pool.rooms + seat * pool.seat_bytes);
            new (&search) Search(room, pool.room);
        }
        const bool has_worked = place < busy_seats || begin(seat, next_plan + place - busy_seats);
        if (place < busy_seats) {
            search.resume();
        }
        if (has_worked && search.need() == Need::nothing) {
            record(search, plans[pool.plans[seat]], team.scratch_for(*this));
        }
        pool.keys[place] = kind_of(search).key(seat);
        pool.kinds[place] = kind_of(search).code();
    }

  private:
    [[nodiscard]] SKYBID_HD bool begin(int seat, i64 plan) const {
        if (plan >= plans.count()) {
            return false;
        }
        const PlanList::Entry entry = plans[plan];
        if (entry.prospect.status != Prospect::Status::open) {
            return false;
        }
        pool.plans[seat] = plan;
        pool.searches[seat].begin(rules, entry.uav, entry.area, entry.variant);
        return true;
    }

    SKYBID_HD void record(const Search& search, const PlanList::Entry& entry, Work work) const {
        entry.prospect.status = search.status();
        if (entry.prospect.has_plan()) {
            work.plan.slots = search.current().slots;
            write_plan(search.problem(), search.current(), work.queues, work.plan);
            entry.prospect.appraisal = appraise(rules.physics, entry.uav, entry.area, work.plan, search.slots_bound());
        }
    }
};

}  // namespace skybid::mission_planning
