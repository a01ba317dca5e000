#include "kernels/core/device.hpp"

#include <hwy/targets.h>

#include <cstdlib>
#include <string_view>

namespace skybid {
namespace {

InstructionSet supported_instruction_set() {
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

InstructionSet capped_instruction_set() {
    const char* const cap = std::getenv("SKYBID_CPU");  // NOLINT(concurrency-mt-unsafe): nothing sets a variable
    const InstructionSet supported = supported_instruction_set();
    for (const InstructionSet set : {InstructionSet::baseline, InstructionSet::avx2}) {
        if (set < supported && cap != nullptr && std::string_view(cap) == name_of(set)) {
            // Highway picks for itself. Its better targets have lower bits.
            hwy::DisableTargets((set == InstructionSet::avx2 ? HWY_AVX2 : HWY_SSE4) - 1);
            return set;
        }
    }
    return supported;
}

}  // namespace

InstructionSet best_instruction_set() {
    static const InstructionSet best = capped_instruction_set();
    return best;
}

const char* name_of(InstructionSet set) {
    switch (set) {
        case InstructionSet::avx512: return "avx512";
        case InstructionSet::avx2: return "avx2";
        case InstructionSet::baseline: break;
    }
    return "baseline";
}

#ifndef SKYBID_WITH_CUDA
GpuSurvey survey_gpus() {
    return {{}, "this build has no CUDA; put the CUDA toolkit's nvcc on PATH and build again in a fresh folder"};
}

void open_gpu(Gpu& /*gpu*/) {}

std::size_t free_gpu_bytes(int /*gpu*/) { return 0; }
#endif

}  // namespace skybid
