#include "kernels/core/device.hpp"

#include <hwy/targets.h>

namespace skybid {

InstructionSet best_instruction_set() {
#ifdef __x86_64__
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2");
    if (avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
        __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq")) {
        return InstructionSet::avx512;
    }
    if (avx2) {
        return InstructionSet::avx2;
    }
#endif
    return InstructionSet::baseline;
}

const char* name_of(InstructionSet set) {
    switch (set) {
        case InstructionSet::avx512: return "avx512";
        case InstructionSet::avx2: return "avx2";
        case InstructionSet::baseline: break;
    }
    return "baseline";
}

void cap_libraries_at(InstructionSet set) {
    // Better targets have lower bits.
    if (set < best_instruction_set()) {
        hwy::DisableTargets((set == InstructionSet::avx2 ? HWY_AVX2 : HWY_SSE4) - 1);
    }
}

#ifndef SKYBID_WITH_CUDA
GpuSurvey survey_gpus() {
    return {{}, "this build has no CUDA; put the CUDA toolkit's nvcc on PATH and build again in a fresh folder"};
}

std::size_t free_gpu_bytes(int /*gpu*/) { return 0; }
#endif

}  // namespace skybid
