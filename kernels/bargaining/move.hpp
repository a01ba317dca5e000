#pragma once

#include "kernels/bargaining/link.hpp"
#include "kernels/core/scratch_table.hpp"
#include "kernels/physics/propulsion.hpp"

/// A UAV's step after an epoch, measured from where it is.
namespace skybid::bargaining {

/// Where it may go: within reach, and such that its destination stays within reach.
struct Leeway {
    Vec2 to_end;
    float reach_m;
    int moves;  ///< That are left, this one included.

    [[nodiscard]] SKYBID_HD float later_reach_m() const { return reach_m * static_cast<float>(moves - 1); }
    [[nodiscard]] SKYBID_HD bool is_none() const {
        return moves == 1 || length(to_end) >= reach_m * static_cast<float>(moves) - 0.01F;
    }
    [[nodiscard]] SKYBID_HD Vec2 straight_step() const {
        return (1 / max(static_cast<float>(moves), length(to_end) / reach_m)) * to_end;
    }

    /// The allowed step nearest to `wish`.
    [[nodiscard]] SKYBID_HD Vec2 project(Vec2 wish) const {
        constexpr float slack_m = 0.001F;
        const float later = later_reach_m();
        const Vec2 in_reach = (reach_m / max(length(wish), reach_m)) * wish;
        const float distance = length(to_end);
        if (length(in_reach - to_end) <= later + slack_m || distance == 0) {
            return in_reach;
        }
        const Vec2 near_end = to_end + (later / max(length(wish - to_end), later)) * (wish - to_end);
        if (length(near_end) <= reach_m + slack_m) {
            return near_end;
        }
        const Vec2 ahead = (1 / distance) * to_end;
        const float along =
            clamp((square(reach_m) + (distance - later) * (distance + later)) / (2 * distance), -reach_m, reach_m);
        const float across =
            (cross(ahead, wish) >= 0 ? 1.0F : -1.0F) * math::sqrt(max(square(reach_m) - square(along), 0.0F));
        return along * ahead + across * Vec2{-ahead.y, ahead.x};
    }
};

/// A task that started on a UAV in this epoch.
struct Served {
    int task;
    int server;
    float spare_s;  ///< Its time left, less its computing.
};

/// What pulls a UAV towards the users whom it served, for many UAVs side by side.
class PullTable {
  public:
    SKYBID_HD explicit PullTable(ScratchTable memory) : at_(memory) {}

    SKYBID_HD void set(int i, const Task& task, Vec2 user_offset, float spare_s) const {
        at_(user_x, i) = user_offset.x;
        at_(user_y, i) = user_offset.y;
        at_(snr, i) = task.snr_at_1m;
        at_(size, i) = task.size_mbit;
        at_(weight, i) = task.delay_weight;
        at_(radio, i) = task.radio_cost_per_s;
        at_(spare, i) = spare_s;
        set_step(i, {0, 0});
    }

    SKYBID_HD void set_step(int i, Vec2 step) const {
        at_(step_x, i) = step.x;
        at_(step_y, i) = step.y;
    }

    [[nodiscard]] SKYBID_HD Vec2 user(int i) const { return {at_(user_x, i), at_(user_y, i)}; }
    [[nodiscard]] SKYBID_HD float pull(int i) const { return at_(slope, i); }

    /// Fixes each link's chance of sight where the UAV now is, with no fading.
    template <class Team>
    SKYBID_HD void freeze_sight(Team& team, const Rules& rules, int count) const {
        with_expected_gain(rules, [&](auto gain) {
            team.for_each(whole_vectors(count), [&](int i) { at_(snr, i) *= gain(user(i)); });
        });
    }

    /// How fast each task's utility falls with the squared distance, at its UAV's step so far.
    template <class Team>
    SKYBID_HD void linearise(Team& team, const Rules& rules, int count) const {
        team.for_each(whole_vectors(count), [&](int i) {
            const float squared =
                square(rules.altitude_m) + squared_length(user(i) - Vec2{at_(step_x, i), at_(step_y, i)});
            const float ratio = power_law_snr(at_(snr, i), rules.uav_path_loss_exponent, squared);
            const float nats = math::at_least(math::log1p(ratio), 1e-12F);
            const float upload = at_(size, i) * math::ln2 / (rules.uav_bandwidth_mhz * nats);
            const float urgency = at_(weight, i) / (1 + math::at_least(at_(spare, i) - upload, 0.0F)) + at_(radio, i);
            at_(slope, i) = math::at_most(
                urgency * (upload * (ratio / (nats * (1 + ratio))) * (0.5F * rules.uav_path_loss_exponent / squared)),
                1e20F);
        });
    }

  private:
    enum Column { user_x, user_y, snr, size, weight, radio, spare, step_x, step_y, slope };

    ScratchTable at_;
};

/// One pass: maximises the linearised utility of rows `first` to `end` of the table, less the energy of flight.
SKYBID_HD inline Vec2 improve_step(const Rules& rules, const PullTable& pulls, int first, int end, const Leeway& leeway,
                                   Vec2 step) {
    const float speed = length(step) / rules.epoch_s();
    const float energy_weight =
        static_cast<float>(end - first) * rules.energy_weight(1, 0) * rules.slot_s / square(rules.epoch_s());
    Vec2 towards = (energy_weight * propulsion::lift_slope(speed)) * step;
    float total = energy_weight * propulsion::drag_slope(speed);
    for (int i = first; i < end; ++i) {
        towards = towards + pulls.pull(i) * pulls.user(i);
        total += pulls.pull(i);
    }
    return leeway.project({towards.x / total, towards.y / total});
}

}  // namespace skybid::bargaining
