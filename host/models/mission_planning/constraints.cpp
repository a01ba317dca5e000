#include "host/models/mission_planning/constraints.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace skybid::mission_planning {
namespace {

bool has_shape(const Physics& physics, const Area& area, const Plan& plan) {
    const std::size_t slots = plan.path_m.size();
    const auto finite = [](const auto& values) {
        return std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); });
    };
    return slots >= 2 && slots <= static_cast<std::size_t>(physics.max_slots) && !area.empty() &&
           plan.upload_share.size() == slots * area.size() && plan.compute_share.size() == slots * area.size() &&
           plan.uav_cpu_ghz.size() == slots && plan.device_cpu_ghz.size() == area.size() &&
           std::all_of(plan.path_m.begin(), plan.path_m.end(), finite) && finite(plan.upload_share) &&
           finite(plan.compute_share) && finite(plan.uav_cpu_ghz) && finite(plan.device_cpu_ghz);
}

class Checker {
  public:
    Checker(const Physics& physics, const Uav& uav, const Area& area, const Plan& plan)
        : physics_(physics), uav_(uav), area_(area), plan_(plan), slots_(plan.path_m.size()) {
        check_flight();
        for (std::size_t k = 0; k < area.size(); ++k) {
            check_device(k);
        }
    }

    std::optional<Breach> worst;

  private:
    void check(const char* constraint, double excess, double scale) {
        constexpr double tolerance = 1e-4;
        if (!(excess / scale <= (worst ? worst->excess : tolerance))) {
            worst = {constraint, std::isfinite(excess / scale) ? excess / scale : 1e300};
        }
    }

    /// Returns their sum.
    double check_shares(const char* constraint, const std::vector<double>& shares, std::size_t slot) {
        double sum = 0;
        for (std::size_t k = 0; k < area_.size(); ++k) {
            check(constraint, -shares[slot * area_.size() + k], 1);
            sum += shares[slot * area_.size() + k];
        }
        check(constraint, sum - 1, 1);
        return sum;
    }

    void check_flight() {
        const double stride = uav_.speed_m_per_s * physics_.slot_s;
        const auto distance = [](const std::array<double, 2>& a, const std::array<double, 2>& b) {
            return std::hypot(a[0] - b[0], a[1] - b[1]);
        };
        check("base",
              std::max(distance(plan_.path_m.front(), {uav_.base_x_m, uav_.base_y_m}),
                       distance(plan_.path_m.back(), {uav_.base_x_m, uav_.base_y_m})),
              stride);
        check("pipeline", std::abs(plan_.uav_cpu_ghz[0]), uav_.cpu_ghz);
        double energy_j = 0;
        for (std::size_t t = 0; t < slots_; ++t) {
            const double clock = plan_.uav_cpu_ghz[t];
            const double move = t == 0 ? 0 : distance(plan_.path_m[t], plan_.path_m[t - 1]);
            check_shares("upload_time", plan_.upload_share, t);
            check("uav_cpu", std::max(-clock, clock - uav_.cpu_ghz), uav_.cpu_ghz);
            check("speed", move - stride, stride);
            energy_j += physics_.uav_mass_kg / (2 * physics_.slot_s) * move * move +
                        physics_.chip_w_per_ghz3 * physics_.slot_s * clock * clock * clock *
                            check_shares("compute_time", plan_.compute_share, t);
        }
        check("uav_energy", energy_j - 1000.0 * uav_.battery_kj, 1000.0 * uav_.battery_kj);
    }

    void check_device(std::size_t k) {
        const Device& device = area_[k];
        const double largest = std::max_element(area_.begin(), area_.end(), [](const Device& a, const Device& b) {
                                   return a.task_mbit < b.task_mbit;
                               })->task_mbit;
        const double mbit_per_ghz = 1000 * physics_.slot_s / physics_.cycles_per_bit;
        const double snr_at_1m =
            std::pow(10, (device.power_dbm + physics_.reference_gain_db - physics_.noise_dbm) / 10);
        double uploaded = 0;
        double computed = 0;
        double airtime_s = 0;
        for (std::size_t t = 0; t < slots_; ++t) {
            const double share = plan_.upload_share[t * area_.size() + k];
            const double distance =
                std::hypot(plan_.path_m[t][0] - device.x_m, plan_.path_m[t][1] - device.y_m, physics_.altitude_m);
            computed += mbit_per_ghz * plan_.compute_share[t * area_.size() + k] * plan_.uav_cpu_ghz[t];
            check("causality", computed - uploaded, largest);
            uploaded += share * physics_.slot_s * physics_.bandwidth_mhz *
                        std::log1p(snr_at_1m / (distance * distance)) / std::log(2.0);
            airtime_s += share * physics_.slot_s;
        }
        const double clock = plan_.device_cpu_ghz[k];
        const double duration_s = static_cast<double>(slots_) * physics_.slot_s;
        check("pipeline",
              std::max(std::abs(plan_.compute_share[k]), std::abs(plan_.upload_share[(slots_ - 1) * area_.size() + k])),
              1);
        check("device_cpu", std::max(-clock, clock - device.cpu_ghz), std::max<double>(device.cpu_ghz, 0.001));
        check("task", std::abs(computed + static_cast<double>(slots_) * mbit_per_ghz * clock - device.task_mbit),
              largest);
        check("device_energy",
              std::pow(10, device.power_dbm / 10.0 - 3) * airtime_s +
                  physics_.chip_w_per_ghz3 * clock * clock * clock * duration_s - device.battery_j,
              device.battery_j);
    }

    const Physics& physics_;
    const Uav& uav_;
    const Area& area_;
    const Plan& plan_;
    std::size_t slots_;
};

}  // namespace

std::optional<Breach> worst_breach(const Physics& physics, const Uav& uav, const Area& area, const Plan& plan) {
    return has_shape(physics, area, plan) ? Checker(physics, uav, area, plan).worst : Breach{"shape", 1};
}

}  // namespace skybid::mission_planning
