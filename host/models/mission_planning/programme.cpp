#include "host/models/mission_planning/programme.hpp"

namespace skybid::mission_planning {

void Programme::set(const Problem& problem, const Path& path) {
    const int slots = count_of(path);
    const double largest = problem.largest_task_mbit;
    steps = slots - 1;
    devices = problem.device_count();
    groups = problem.groups;
    cpu_capacity_ = problem.uav_mbit_per_slot / (groups * largest);
    rates_.resize(static_cast<std::size_t>(devices) * steps);
    terms.clear();
    double most_cost = 0;
    for (int k = 0; k < devices; ++k) {
        const Problem::Source& device = problem.devices[k];
        double* rate = row(rates_.data(), k, steps);
        for (int t = 0; t < steps; ++t) {
            rate[t] = problem.mbit_per_slot(device.snr_at_1m / problem.squared_distance(device, path[t])) / largest;
        }
        const double local_mbit = Problem::local_limit_mbit(device, slots);
        const double local_ghz = local_mbit / (slots * problem.mbit_per_ghz);
        const double local_j = problem.chip_w_per_ghz3 * slots * problem.slot_s * local_ghz * square(local_ghz);
        const double upload_j = device.power_w * problem.slot_s;
        terms.push_back({device.task_mbit / largest, local_mbit / largest, upload_j / device.battery_j,
                         local_j / device.battery_j, upload_j, local_j});
        const double overhead_mbit = problem.mbit_per_slot(device.snr_at_1m / square(problem.altitude_m));
        most_cost += problem.profit_weight * device.task_mbit +
                     problem.energy_weight * (local_j + upload_j * device.task_mbit / overhead_mbit);
    }
    // Scaled down so far that no saving is worth a shortfall.
    const double scale = most_cost > 0 ? 0.001 / most_cost : 0;
    for (Terms& own : terms) {
        own.upload_cost *= scale * problem.energy_weight;
        own.local_cost *= scale * problem.energy_weight;
    }
    profit_ = scale * problem.profit_weight * largest;
}

double Programme::penalty(const double* z) const {
    return sum_of(devices, [&](int k) { return z[shortfall(k)] * (1 + shortfall_curvature * z[shortfall(k)]); });
}

double Programme::value(const double* z) const {
    double cost = 0;
    for (int k = 0; k < devices; ++k) {
        cost += sum_of(steps, [&](int t) { return z[upload(k) + t] * (terms[k].upload_cost - profit_ * rates(k)[t]); });
        cost += terms[k].local_cost * z[local(k)] * square(z[local(k)]);
    }
    return penalty(z) + cost;
}

}  // namespace skybid::mission_planning
