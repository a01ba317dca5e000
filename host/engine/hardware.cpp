#include "host/engine/hardware.hpp"

#include <tbb/info.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>

#include "host/base/format.hpp"
#include "host/base/memory_limit.hpp"

namespace skybid {
namespace {

/// The GPUs that may be used; empty, under `auto`, if there are none.
std::vector<Gpu> usable_gpus(const HardwareRequest& request, std::string& why_none) {
    const GpuSurvey survey = survey_gpus();
    const bool required = request.backend == Backend::cuda || !request.gpus.empty();
    const char* option = request.gpus.empty() ? "--backend cuda" : "--devices";
    why_none = survey.problem;
    for (const int index : request.gpus) {
        if (index >= count_of(survey.gpus) && !survey.gpus.empty()) {
            reject("--devices: there is no GPU {}; give numbers from 0 to {}", index, survey.gpus.size() - 1);
        }
    }
    std::vector<Gpu> usable;
    for (const Gpu& gpu : survey.gpus) {
        const bool named = std::find(request.gpus.begin(), request.gpus.end(), gpu.index) != request.gpus.end();
        if (named && !gpu.problem.empty()) {
            reject("--devices: {}", gpu.problem);
        }
        if (!gpu.problem.empty()) {
            why_none = gpu.problem;
        } else if (named || request.gpus.empty()) {
            usable.push_back(gpu);
        }
    }
    if (usable.empty() && required) {
        reject("{}: {}", option, why_none);
    }
    return usable;
}

/// Each process takes every so-manieth GPU; with more processes than GPUs, they share.
std::vector<Gpu> own_share(const std::vector<Gpu>& gpus, NodeShare share) {
    std::vector<Gpu> own;
    for (int i = gpus.empty() ? 0 : share.gpu_turn % count_of(gpus); i < count_of(gpus); i += share.sharing_gpus) {
        own.push_back(gpus[i]);
    }
    return own;
}

}  // namespace

InstructionSet chosen_instruction_set() {
    const std::string cap = environment_variable("SKYBID_CPU");
    const Names names{"baseline", "avx2", "avx512"};
    if (!cap.empty() && find_name(names, cap) == none) {
        reject("SKYBID_CPU={} is unknown; {}", excerpt(cap), suggest(cap, names));
    }
    return best_instruction_set();
}

int usable_cores() { return tbb::info::default_concurrency(); }

std::string cpu_name() {
    std::ifstream info("/proc/cpuinfo");
    for (std::string line; std::getline(info, line);) {
        if (line.starts_with("model name")) {
            return std::string(trim(line.substr(line.find(':') + 1)));
        }
    }
    return "CPU";
}

Hardware choose_hardware(const HardwareRequest& request, double thread_bytes, NodeShare share) {
    if (request.backend == Backend::cpu && !request.gpus.empty()) {
        reject("--devices names GPUs, but --backend cpu uses none; leave one of them out");
    }
    const InstructionSet instructions = chosen_instruction_set();
    std::string why_no_gpu;
    std::vector<Gpu> gpus;
    if (request.backend != Backend::cpu) {
        gpus = usable_gpus(request, why_no_gpu);
    }
    Hardware hardware;
    hardware.matching = request.matching;
    hardware.batch = request.batch;
    hardware.processes_per_gpu = gpus.empty() ? 1 : divide_up(share.sharing_gpus, count_of(gpus));
    gpus = own_share(gpus, share);

    const int wanted =
        request.threads > 0 ? request.threads : max(usable_cores() / share.sharing_cores, max(1, count_of(gpus)));
    const double memory = 0.75 * memory_limit_bytes() / share.processes;
    const int threads = static_cast<int>(clamp<double>(memory / max(thread_bytes, 1.0), 1, wanted));
    hardware.threads = threads;
    gpus.resize(min(count_of(gpus), threads));
    for (const Gpu& gpu : gpus) {
        hardware.devices.push_back({gpu.index, instructions});
    }
    if (gpus.empty()) {
        hardware.devices.assign(threads, {none, instructions});
    }
    hardware.host_bytes_per_worker = memory / count_of(hardware.devices);

    Names parts;
    for (const Gpu& gpu : gpus) {
        parts.push_back(fmt::format("GPU {}: {}", gpu.index, gpu.name));
    }
    parts.push_back(counted(threads, "thread") + (threads < wanted ? ", as memory allows" : ""));
    parts.emplace_back(name_of(instructions));
    hardware.description = fmt::format("{} ({})", hardware.backend_name(), join(parts));
    if (gpus.empty() && !why_no_gpu.empty()) {
        hardware.description += "; no GPU: " + why_no_gpu;
    }
    return hardware;
}

Hardware choose_hardware(const HardwareRequest& request, const Job& job, NodeShare share) {
    double thread_bytes = 0;
    for (const PointPlan& point : job.points) {
        thread_bytes = max(thread_bytes, point.bytes_per_trial + point.working_bytes);
    }
    return choose_hardware(request, thread_bytes, share);
}

}  // namespace skybid
