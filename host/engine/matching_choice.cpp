#include "host/engine/matching_choice.hpp"

namespace skybid {

std::vector<MatchingChoice::Probe> MatchingChoice::plan(Chunk chunk, int block_trials, int batch_trials) {
    // A GPU gains more from a large batch than the host does, so a verdict on far smaller ones does not hold.
    const u64 size = min<u64>(chunk.trials, batch_trials);
    const bool is_first = probed_trials_ == 0;
    const bool stands = !is_first && chunk.point == point_ && size < 4 * probed_trials_;
    const u64 warming = is_first ? block_trials : 0;  // The first launch of a kernel also loads it.
    if (stands || chunk.trials < warming + 2 * static_cast<u64>(block_trials)) {
        return {};
    }
    point_ = chunk.point;
    probed_trials_ = size;
    const u64 on_host =
        min((chunk.trials - warming) / block_trials / 2, divide_up<u64>(batch_trials, block_trials)) * block_trials;
    std::vector<Probe> probes;
    if (is_first) {
        probes.push_back({{point_, chunk.first_trial, warming}, Matching::device});
    }
    probes.push_back({{point_, chunk.first_trial + warming, on_host}, Matching::host});
    probes.push_back({{point_, probes.back().chunk.end(), chunk.trials - warming - on_host}, Matching::device});
    return probes;
}

void MatchingChoice::record(const Probe& probe, double seconds) {
    (probe.matching == Matching::host ? host_s_ : device_s_) = seconds / static_cast<double>(probe.chunk.trials);
}

}  // namespace skybid
