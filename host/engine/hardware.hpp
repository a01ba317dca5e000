#pragma once

#include <string>
#include <vector>

#include "host/engine/job.hpp"
#include "host/engine/sheet.hpp"

namespace skybid {

enum class Backend : u32 { automatic, cpu, cuda };

/// What the user asked for. None of it changes a result.
struct HardwareRequest {
    Backend backend = Backend::automatic;
    Matching matching = Matching::automatic;
    int threads = 0;        ///< 0 follows the affinity mask.
    int batch = 0;          ///< 0 follows the cache, or free GPU memory.
    std::vector<int> gpus;  ///< Empty for all.
    int ranks = 0;          ///< For scaling experiments, how many of a cluster's take part; 0 for all.

    static void fields(auto& self, auto& archive) {
        archive(self.backend, self.matching, self.threads, self.batch, self.gpus, self.ranks);
    }
};

/// This process's place among those of the job that share its machine.
struct NodeShare {
    int processes = 1;
    int sharing_cores = 1;  ///< How many of them may run on this process's cores.
    int sharing_gpus = 1;   ///< How many see the same GPUs,
    int gpu_turn = 0;       ///< and this one's place among those.
};

/// What this process will use.
struct Hardware {
    std::vector<Device> devices;  ///< One for each worker: each GPU, or else each thread.
    int threads = 1;
    Matching matching = Matching::automatic;
    int batch = 0;
    int processes_per_gpu = 1;
    double host_bytes_per_worker = 0;
    std::string description;
    std::string kind;  ///< The same without the GPUs' numbers, so that ranks that are alike have one.

    [[nodiscard]] const char* backend_name() const { return devices.front().is_gpu() ? "cuda" : "cpu"; }
};

/// `best_instruction_set`, after refusing an unknown SKYBID_CPU.
[[nodiscard]] InstructionSet chosen_instruction_set();

/// The cores of the affinity mask, within any quota of the control group.
[[nodiscard]] int usable_cores();
[[nodiscard]] std::string cpu_name();

[[nodiscard]] Hardware choose_hardware(const HardwareRequest& request, double thread_bytes = 0, NodeShare share = {});
[[nodiscard]] Hardware choose_hardware(const HardwareRequest& request, const Job& job, NodeShare share = {});

}  // namespace skybid
