#pragma once

#include <array>

#include "kernels/core/interval.hpp"
#include "kernels/matching/assignment.hpp"
#include "kernels/matching/deferred_acceptance.hpp"
#include "kernels/mission_planning/market.hpp"
#include "kernels/statistics/row.hpp"

namespace skybid::mission_planning {

enum class Pairing { stable, optimal };

/// Matches UAVs and areas by their prospects, which stand at [uav * areas + area], and measures the result.
class Matchmaker {
  public:
    SKYBID_HD Matchmaker(Scratch& s, Sizes sizes)
        : sizes_(sizes),
          of_area_(s.take<double>(sizes.pairs())),
          of_uav_(s.take<double>(sizes.pairs())),
          held_(s.take<double>(sizes.uavs)),
          acceptance_(s, sizes.areas, sizes.uavs),
          assignment_(s, sizes.areas, sizes.uavs) {}

    /// Gives each area's UAV, or `none`.
    [[nodiscard]] SKYBID_HD const int* match(const Prospect* prospects, Pairing pairing) const {
        LaneTeam lane;
        if (pairing == Pairing::stable) {
            return acceptance_.solve(lane, preferences(prospects));
        }
        return assignment_.solve(lane, weights(prospects));
    }

    /// Calls visit(area, uav) on each.
    template <class Visit>
    SKYBID_HD void for_each_blocking_pair(const Prospect* prospects, const int* uav_of, Visit visit) const {
        preferences(prospects).for_each_blocking_pair(uav_of, held_, visit);
    }

    SKYBID_HD void score(const Prospect* prospects, const int* uav_of, Row row, int slot) const {
        double blocking = 0;
        for_each_blocking_pair(prospects, uav_of, [&](int /*area*/, int /*uav*/) { ++blocking; });
        const auto sum = [&](auto term) {
            double total = 0;
            for (int area = 0; area < sizes_.areas; ++area) {
                total += uav_of[area] == none ? 0 : term(prospects[uav_of[area] * sizes_.areas + area].appraisal);
            }
            return total;
        };
        const double matched = sum([](const Appraisal& /*pair*/) { return 1.0; });
        const auto mean = [&](double Appraisal::*metric) {
            return ratio(sum([&](const Appraisal& pair) { return pair.*metric; }), matched);
        };
        row.set_metrics(
            slot, {mean(&Appraisal::completion_s), mean(&Appraisal::completion_bound_s),
                   mean(&Appraisal::device_energy_j), mean(&Appraisal::area_cost), mean(&Appraisal::uav_profit_coins),
                   mean(&Appraisal::offloaded_mbit), mean(&Appraisal::local_mbit), mean(&Appraisal::flight_m),
                   mean(&Appraisal::uav_energy_kj), mean(&Appraisal::objective), matched, blocking});
    }

  private:
    /// A saturated CPU earns the same in many areas, and the solver's noise must not decide between them.
    SKYBID_HD static double rank_of(double value) { return ::floor(256 * value + 0.5); }

    /// Calls visit(place, appraisal) on each pair that has a plan. Its place is [area * uavs + uav].
    template <class Visit>
    SKYBID_HD void for_each_plan(const Prospect* prospects, Visit visit) const {
        for (int area = 0; area < sizes_.areas; ++area) {
            for (int uav = 0; uav < sizes_.uavs; ++uav) {
                if (const Prospect& prospect = prospects[uav * sizes_.areas + area]; prospect.has_plan()) {
                    visit(area * sizes_.uavs + uav, prospect.appraisal);
                }
            }
        }
    }

    SKYBID_HD void forbid_all() const {
        for (int place = 0; place < sizes_.pairs(); ++place) {
            of_area_[place] = of_uav_[place] = 0;
        }
    }

    /// Areas propose.
    [[nodiscard]] SKYBID_HD Preferences preferences(const Prospect* prospects) const {
        double worst_rank = 0;
        for_each_plan(prospects,
                      [&](int, const Appraisal& pair) { worst_rank = max(worst_rank, rank_of(pair.area_cost)); });
        forbid_all();
        for_each_plan(prospects, [&](int place, const Appraisal& pair) {
            of_area_[place] = 1 + worst_rank - rank_of(pair.area_cost);
            of_uav_[place] = 1 + max(rank_of(pair.offloaded_mbit), 0.0);
        });
        return {sizes_.areas, sizes_.uavs, of_area_, of_uav_};
    }

    /// One more pair outweighs any change in the objective.
    [[nodiscard]] SKYBID_HD const double* weights(const Prospect* prospects) const {
        Interval<double> range{infinity, -infinity};
        for_each_plan(prospects, [&](int, const Appraisal& pair) {
            range = {min(range.low, pair.objective), max(range.high, pair.objective)};
        });
        const double bonus = (range.high - range.low) * min(sizes_.uavs, sizes_.areas) + 1;
        forbid_all();
        for_each_plan(prospects, [&](int place, const Appraisal& pair) {
            of_area_[place] = bonus + (range.high - pair.objective);
        });
        return of_area_;
    }

    Sizes sizes_;
    double* of_area_;
    double* of_uav_;
    double* held_;
    DeferredAcceptance acceptance_;
    Assignment assignment_;
};

/// A built-in scheme that runs on the kernels' plans.
struct Method {
    Variant variant;
    Pairing pairing;
    int slot;
};

/// An item is one method in one community.
struct MatchFleets {
    static constexpr const char* name = "match_fleets";
    static constexpr int resident_blocks = 4;

    Community markets;
    Rows rows;
    std::array<Method, variant_count + 1> methods{};
    int communities = 0;

    SKYBID_HD Matchmaker carve(Scratch& s) const { return {s, markets.sizes}; }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int item) const {
        const int community = item % communities;
        const Method method = methods[item / communities];
        const Prospect* prospects = markets[community].prospects_of(method.variant);
        const Matchmaker matchmaker = team.scratch_for(*this);
        matchmaker.score(prospects, matchmaker.match(prospects, method.pairing), rows[community], method.slot);
    }
};

}  // namespace skybid::mission_planning
