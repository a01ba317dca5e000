#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <vector>

namespace skybid {

enum class InstructionSet { baseline, avx2, avx512 };

/// The best that this CPU has and SKYBID_CPU allows.
[[nodiscard]] InstructionSet best_instruction_set();
[[nodiscard]] const char* name_of(InstructionSet set);

/// Where kernels run: on a GPU, or else on the calling core.
struct Device {
    int gpu = -1;
    InstructionSet instructions = best_instruction_set();

    [[nodiscard]] bool is_gpu() const { return gpu >= 0; }
};

struct Gpu {
    int index = 0;
    std::string name;
    int architecture = 0;  ///< 80 for sm_80.
    std::size_t memory_bytes = 0;
    std::string problem;  ///< Why it cannot be used, with the cure; empty if it can.
};

struct GpuSurvey {
    std::vector<Gpu> gpus;
    std::string problem;  ///< Why there are none.
};

/// It opens none of them, so it knows only the problems that show from outside.
[[nodiscard]] GpuSurvey survey_gpus();

/// Makes this process's context on a GPU, or else notes its problem.
void open_gpu(Gpu& gpu);

[[nodiscard]] std::size_t free_gpu_bytes(int gpu);

/// An allocation failed on a healthy GPU, so a smaller batch may succeed.
class OutOfGpuMemory : public std::runtime_error {
  public:
    using std::runtime_error::runtime_error;
};

}  // namespace skybid
