#include "host/engine/hardware.hpp"

#include <tbb/info.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>

#include "host/base/control_group.hpp"
#include "host/base/format.hpp"
#include "host/base/memory_limit.hpp"

namespace skybid {
namespace {

/// The GPUs that may be used, as far as can be told without opening them.
std::vector<Gpu> offered_gpus(const HardwareRequest& request, Names& problems) {
    const GpuSurvey survey = survey_gpus();
    if (survey.gpus.empty()) {
        problems.push_back(survey.problem);
    }
    for (const int index : request.gpus) {
        if (index >= count_of(survey.gpus) && !survey.gpus.empty()) {
            reject("--devices: there is no GPU {}; give numbers from 0 to {}", index, survey.gpus.size() - 1);
        }
    }
    std::vector<Gpu> offered;
    for (const Gpu& gpu : survey.gpus) {
        if (!request.gpus.empty() &&
            std::find(request.gpus.begin(), request.gpus.end(), gpu.index) == request.gpus.end()) {
            continue;
        }
        if (gpu.problem.empty()) {
            offered.push_back(gpu);
        } else {
            problems.push_back(gpu.problem);
        }
    }
    return offered;
}

/// Opens no more than `most`, since a context costs memory, and in exclusive mode locks other processes out.
std::vector<Gpu> open_gpus(std::vector<Gpu> gpus, int most, Names& problems) {
    std::vector<Gpu> opened;
    for (auto gpu = gpus.begin(); gpu != gpus.end() && count_of(opened) < most; ++gpu) {
        open_gpu(*gpu);
        if (gpu->problem.empty()) {
            opened.push_back(*gpu);
        } else {
            problems.push_back(gpu->problem);
        }
    }
    return opened;
}

/// Each process takes every so-manieth GPU; with more processes than GPUs, they share.
std::vector<Gpu> own_share(const std::vector<Gpu>& gpus, NodeShare share) {
    std::vector<Gpu> own;
    for (int i = gpus.empty() ? 0 : share.gpu_turn % count_of(gpus); i < count_of(gpus); i += share.sharing_gpus) {
        own.push_back(gpus[i]);
    }
    return own;
}

/// `gpus` names each GPU in use.
std::string describe(const Hardware& hardware, Names gpus, bool is_short_of_memory, const Names& problems) {
    const char* lack = gpus.empty() ? "; no GPU: " : "; left out: ";
    gpus.push_back(counted(hardware.threads, "thread") + (is_short_of_memory ? ", as memory allows" : ""));
    gpus.emplace_back(name_of(hardware.devices.front().instructions));
    return fmt::format("{} ({}){}{}", hardware.backend_name(), join(gpus), problems.empty() ? "" : lack,
                       join(problems, "; "));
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

int usable_cores() {
    static const double quota = read_group_limits().cores;
    return static_cast<int>(min<double>(tbb::info::default_concurrency(), std::ceil(quota)));
}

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
    Names problems;
    std::vector<Gpu> gpus;
    if (request.backend != Backend::cpu) {
        gpus = offered_gpus(request, problems);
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
    gpus = open_gpus(gpus, threads, problems);
    if (!request.gpus.empty() && !problems.empty()) {
        reject("--devices: {}", problems.front());
    }
    if (request.backend == Backend::cuda && gpus.empty()) {
        reject("--backend cuda: {}", problems.front());
    }
    Names numbered;
    Names models;
    for (const Gpu& gpu : gpus) {
        hardware.devices.push_back({gpu.index, instructions});
        numbered.push_back(fmt::format("GPU {}: {}", gpu.index, gpu.name));
        models.push_back(gpu.name);
    }
    if (gpus.empty()) {
        hardware.devices.assign(threads, {none, instructions});
    }
    hardware.host_bytes_per_worker = memory / count_of(hardware.devices);
    hardware.description = describe(hardware, numbered, threads < wanted, problems);
    hardware.kind = describe(hardware, models, threads < wanted, problems);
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
