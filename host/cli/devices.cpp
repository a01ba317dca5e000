#include "host/base/format.hpp"
#include "host/cli/console.hpp"
#include "host/cli/options.hpp"
#include "host/engine/kernel_check.hpp"

namespace skybid::cli {
namespace {

bool check_gpu(const Models& models, const Gpu& gpu) {
    std::vector<Names> rows;
    bool all_same = true;
    for (const auto& model : models) {
        for (const KernelVerdict& verdict : check_kernels(*model, {gpu.index, chosen_instruction_set()})) {
            rows.push_back({"", model->info().name, verdict.kernel,
                            verdict.same ? "same bits as the CPU" : "DIFFERS from the CPU"});
            all_same = all_same && verdict.same;
        }
    }
    print(format_table(rows, 4));
    return all_same;
}

}  // namespace

int list_devices(const Context& context) {
    print(fmt::format("CPU: {}, {}, {}\n", cpu_name(), counted(usable_cores(), "thread"),
                      name_of(chosen_instruction_set())));
    GpuSurvey survey = survey_gpus();
    if (survey.gpus.empty()) {
        print(fmt::format("CUDA is unavailable: {}\n", survey.problem));
    }
    int passed = 0;
    for (Gpu& gpu : survey.gpus) {
        open_gpu(gpu);
        print(fmt::format("GPU {}: {}, sm_{}, {}{}\n", gpu.index, gpu.name, gpu.architecture,
                          format_bytes(static_cast<double>(gpu.memory_bytes)),
                          gpu.problem.empty() ? "" : "; not usable: " + gpu.problem));
        passed += context.options.check && gpu.problem.empty() && check_gpu(context.models, gpu) ? 1 : 0;
    }
    if (context.options.check && survey.gpus.empty()) {
        fail("--check has no GPU to compare with the CPU");
    }
    if (context.options.check && passed < count_of(survey.gpus)) {
        fail("{} of {} did not pass the check", count_of(survey.gpus) - passed, counted(count_of(survey.gpus), "GPU"));
    }
    return 0;
}

}  // namespace skybid::cli
