#include "host/models/mission_planning/path_step.hpp"

#include <cmath>

#include "host/models/mission_planning/paths.hpp"

namespace skybid::mission_planning {

/// False if nothing pulls.
bool PathStep::find_pulls(const Problem& problem, const State& state) {
    const Programme& programme = state.programme;
    const int slots = state.slots();
    pulls_.assign(slots, 0.0);
    anchors_.assign(slots, {});
    for (int k = 0; k < programme.devices; ++k) {
        const Problem::Source& device = problem.devices[k];
        const double energy_price =
            programme.terms[k].upload_cost + programme.terms[k].upload_drain * state.s[programme.spare(k)];
        for (int t = 1; t + 1 < slots; ++t) {
            const double squared = problem.squared_distance(device, state.path[t]);
            const double airtime_price = state.s[programme.idle(programme.group_of(k)) + t] + energy_price;
            const double pull = state.z[programme.upload(k) + t] * airtime_price / programme.rates(k)[t] *
                                device.snr_at_1m / (squared * (squared + device.snr_at_1m));
            pulls_[t] += pull;
            anchors_[t] = anchors_[t] + pull * device.position;
        }
    }
    const double scale = (slots - 2) / sum_of(slots, [&](int t) { return pulls_[t]; });
    for (int t = 0; t < slots; ++t) {
        pulls_[t] *= scale;
        anchors_[t] = scale * anchors_[t];
    }
    return scale > 0 && std::isfinite(scale);
}

/// One tridiagonal solve, which x and y share.
void PathStep::relax_chain() {
    const int last = count_of(path_) - 1;
    for (int t = 1; t < last; ++t) {
        const double inverse_pivot =
            1 / (pulls_[t] + stiffness_[t - 1] + stiffness_[t] - stiffness_[t - 1] * carried_[t - 1]);
        carried_[t] = stiffness_[t] * inverse_pivot;
        path_[t] = inverse_pivot * (anchors_[t] + stiffness_[t - 1] * path_[t - 1]);
    }
    for (int t = last - 1; t > 0; --t) {
        path_[t] = path_[t] + carried_[t] * path_[t + 1];
    }
}

const Path& PathStep::propose(const Problem& problem, const State& state) {
    constexpr int passes = 100;
    constexpr double softest = 0.1;
    if (!find_pulls(problem, state)) {
        return state.path;
    }
    const int moves = state.slots() - 1;
    path_.assign(state.slots(), {});
    carried_.assign(moves, 0.0);
    stiffness_.assign(moves, softest);
    moves_.resize(moves);
    double floor = softest;
    for (int pass = 0; pass < passes; ++pass) {
        relax_chain();
        for (int t = 0; t < moves; ++t) {
            moves_[t] = squared_length(path_[t + 1] - path_[t]);
        }
        floor =
            max(softest, floor * std::sqrt(sum_of(moves, [&](int t) { return moves_[t]; }) / problem.flight_budget_m2));
        const double per_stride = 1 / problem.stride_m;
        for (int t = 0; t < moves; ++t) {
            stiffness_[t] = max(floor, stiffness_[t] * std::sqrt(moves_[t]) * per_stride);
        }
    }
    shrink(problem, path_);
    return path_;
}

}  // namespace skybid::mission_planning
