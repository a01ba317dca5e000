#pragma once

#include "kernels/core/pack_team.hpp"
#include "kernels/mission_planning/interior_point.hpp"
#include "kernels/mission_planning/search.hpp"

namespace skybid::mission_planning {

/// Sets up the schedule's programme for the `tried` path of a search in each lane, and reads the solution back.
template <class Cell>
class Scheduler {
  public:
    using Real = RealOf<Cell>;
    static constexpr int width = width_of<Real>;
    using Searches = std::array<Search*, width>;

    SKYBID_HD Scheduler(Scratch& s, int groups, int size, int steps)
        : programme_(s, groups, size, steps),
          path_(s.take<Place>(steps)),
          links_(s.take<Link>(groups * size)),
          devices_(groups * size) {}

    SKYBID_HD void solve(const Searches& searches) {
        read_problems(searches);
        find_rates(searches);
        const Real converged = solve_programme(programme_);
        write_shares(searches);
        write_values(searches, converged);
        write_springs(searches);
    }

  private:
    struct Place {
        Cell x;
        Cell y;
    };

    struct Link {
        Place device;
        Cell snr_at_1m;
        Cell squared_altitude;
    };

    /// Holds value_of(problem, slots) in each lane.
    template <class ValueOf>
    SKYBID_HD static Real gather(const Searches& searches, ValueOf value_of) {
        return from_lanes<Real>(
            [&](int lane) { return value_of(searches[lane]->problem(), searches[lane]->tried().slots); });
    }

    SKYBID_HD void read_problems(const Searches& searches) {
        const auto each = [&](double Problem::*field) {
            return gather(searches, [&](const Problem& problem, int) { return problem.*field; });
        };
        const Real steps = gather(searches, [](const Problem&, int slots) { return slots - 1.0; });
        const Real scale =
            gather(searches, [](const Problem& problem, int slots) { return cost_scale(problem, slots); });
        const Real largest = each(&Problem::largest_task_mbit);
        programme_.time_capacity = 1.0 / programme_.groups;
        programme_.cpu_capacity = each(&Problem::uav_mbit_per_slot) / (programme_.groups * largest);
        programme_.profit = scale * each(&Problem::profit_weight) * largest;
        programme_.first_price = 1 / steps;
        programme_.variable_count = (devices_ + 2 * programme_.groups) * steps + 4 * devices_;
        for (int k = 0; k < devices_; ++k) {
            const auto own = [&](auto value_of) {
                return gather(searches, [&](const Problem& problem, int) { return value_of(problem.sources[k]); });
            };
            const Real upload_j = own([](const Source& device) { return device.power_w; }) * each(&Problem::slot_s);
            const Real local_mbit = gather(searches, [&](const Problem& problem, int slots) {
                return problem.sources[k].local_limit_mbit(slots);
            });
            const Real local_j = gather(searches, [&](const Problem& problem, int slots) {
                return problem.local_energy_j(problem.sources[k].local_limit_mbit(slots), slots);
            });
            Terms<Cell>& terms = programme_.members[k].terms;
            terms.task = own([](const Source& device) { return device.task_mbit; }) / largest;
            terms.local_task = local_mbit / largest;
            terms.local_airtime = local_j / upload_j;
            terms.battery_airtime = own([](const Source& device) { return device.battery_j; }) / upload_j;
            terms.upload_cost = scale * each(&Problem::energy_weight) * upload_j;
            terms.local_cost = scale * each(&Problem::energy_weight) * local_j;
            links_[k].device.x = own([](const Source& device) { return device.position.x; });
            links_[k].device.y = own([](const Source& device) { return device.position.y; });
            links_[k].snr_at_1m = own([](const Source& device) { return device.snr_at_1m; });
            links_[k].squared_altitude = square(each(&Problem::altitude_m));
        }
    }

    [[nodiscard]] SKYBID_HD Real squared_distance(int k, int t) const {
        const Link& link = links_[k];
        return square<Real>(path_[t].x - link.device.x) + square<Real>(path_[t].y - link.device.y) +
               link.squared_altitude;
    }

    /// Calls visit(device, step, upload) on each device at step `t`, in order.
    template <class Visit>
    SKYBID_HD void for_each_upload(int t, Visit visit) const {
        for (int group = 0; group < programme_.groups; ++group) {
            const int place = group * programme_.steps + t;
            for (int i = 0; i < programme_.size; ++i) {
                visit(group * programme_.size + i, programme_.step[place],
                      programme_.uploads[place * programme_.size + i]);
            }
        }
    }

    SKYBID_HD void find_rates(const Searches& searches) const {
        const Real unit = gather(searches, [](const Problem& problem, int) {
            return problem.mbit_per_doubling / problem.largest_task_mbit;
        });
        Real steps_left = gather(searches, [](const Problem&, int slots) { return slots - 1.0; });
        for (int t = 0; t < programme_.steps; ++t, steps_left -= 1) {
            const auto point = [&](int lane) {
                const State& state = searches[lane]->tried();
                return state.points[min(t, state.slots - 1)];
            };
            path_[t].x = from_lanes<Real>([&](int lane) { return point(lane).x; });
            path_[t].y = from_lanes<Real>([&](int lane) { return point(lane).y; });
            for_each_upload(t, [&](int k, Step<Cell>& step, Upload<Cell>& upload) {
                const Real snr = links_[k].snr_at_1m / squared_distance(k, t);
                step.live = if_positive(steps_left, 1, 0);
                upload.rate = unit * per_lane(snr, [](double lane) { return double_math::log2_1p(lane); });
            });
        }
    }

    /// Beyond a lane's own steps this writes zeros, for which every search has room.
    SKYBID_HD void write_shares(const Searches& searches) const {
        for (int lane = 0; lane < width; ++lane) {
            const State& state = searches[lane]->tried();
            for (int k = 0; k < devices_; ++k) {
                state.local_share[k] = lane_of(programme_.members[k].local.amount, lane);
            }
        }
        for (int t = 0; t < programme_.steps; ++t) {
            for_each_upload(t, [&](int k, const Step<Cell>& /*step*/, const Upload<Cell>& upload) {
                for (int lane = 0; lane < width; ++lane) {
                    searches[lane]->tried().upload_share[t * devices_ + k] = lane_of(upload.share.amount, lane);
                }
            });
        }
    }

    SKYBID_HD void write_values(const Searches& searches, const Real& converged) const {
        Real penalty = 0;
        Real worst_shortfall = 0;
        Real cost = 0;
        for (int k = 0; k < devices_; ++k) {
            const Member<Cell>& member = programme_.members[k];
            const Real shortfall = member.shortfall.amount;
            penalty += shortfall * (1 + shortfall_curvature * shortfall);
            worst_shortfall = max(worst_shortfall, shortfall);
            cost += member.terms.local_cost * cube<Real>(member.local.amount);
        }
        for (int t = 0; t < programme_.steps; ++t) {
            for_each_upload(t, [&](int k, const Step<Cell>& /*step*/, const Upload<Cell>& upload) {
                cost +=
                    upload.share.amount * (programme_.members[k].terms.upload_cost - programme_.profit * upload.rate);
            });
        }
        for (int lane = 0; lane < width; ++lane) {
            State& state = searches[lane]->tried();
            state.penalty = lane_of(penalty, lane);
            state.value = lane_of(converged, lane) > 0 ? state.penalty + lane_of(cost, lane) : infinity;
            state.is_feasible = !state.has_failed() && lane_of(worst_shortfall, lane) <= shortfall_tolerance;
        }
    }

    /// A rate is bounded below by its tangent in the squared distance. An upload pulls by that slope, at the price of
    /// the airtime and energy that it would save.
    SKYBID_HD void write_springs(const Searches& searches) const {
        Real total = 0;
        for (int t = 1; t < programme_.steps; ++t) {
            Real pulls = 0;
            Real x = 0;
            Real y = 0;
            for_each_upload(t, [&](int k, const Step<Cell>& step, const Upload<Cell>& upload) {
                const Member<Cell>& member = programme_.members[k];
                const Link& link = links_[k];
                const Real price =
                    step.idle.price + member.terms.upload_cost + member.spare.price / member.terms.battery_airtime;
                const Real squared = squared_distance(k, t);
                const Real pull =
                    upload.share.amount * price * link.snr_at_1m / (upload.rate * squared * (squared + link.snr_at_1m));
                pulls += pull;
                x += pull * link.device.x;
                y += pull * link.device.y;
            });
            total += pulls;
            for (int lane = 0; lane < width; ++lane) {
                searches[lane]->tried().springs[t] = {lane_of(pulls, lane), {lane_of(x, lane), lane_of(y, lane)}};
            }
        }
        for (int lane = 0; lane < width; ++lane) {
            searches[lane]->tried().total_pull = lane_of(total, lane);
        }
    }

    Programme<Cell> programme_;
    Place* path_;
    Link* links_;
    int devices_;
};

}  // namespace skybid::mission_planning
