#include "host/engine/kernel_check.hpp"

#include <algorithm>

#include "host/engine/tally_builder.hpp"
#include "kernels/core/launch_trace.hpp"

namespace skybid {
namespace {

std::vector<LaunchTrace::Step> trace(const Model& model, const Setup& setup, Device device) {
    constexpr int trials = 5;                // More than one block of warps, and no multiple of a vector.
    constexpr u64 first_trial = 0xfffffffe;  // So that the counter's high word is used too.
    PointPlan plan = plan_point(model.info(), count_of(setup.schemes), 0, model.shape(setup), Task::run);
    plan.block_trials = 2;
    const std::unique_ptr<Stream> stream = open_stream(device);
    const std::unique_ptr<Stream> host = open_stream({});
    const LaunchTrace launches(*stream);
    Sheet sheet(*stream, *host, Matching::device, plan.rows(), trials);
    TallyBuilder builder(plan, sheet, Trials::kept);
    const std::unique_ptr<Batch> batch = model.make_batch(setup, *stream, trials);
    builder.begin({0, first_trial, trials});
    batch->start(first_trial, trials);
    batch->start_measuring(sheet);
    batch->finish_measuring(sheet);
    builder.add(trials);
    std::vector<LaunchTrace::Step> steps = launches.steps();
    // The libraries' sort and count leave their result on the host.
    steps.push_back({"count_values", std::hash<std::string>{}(builder.finish().sketches)});
    return steps;
}

}  // namespace

std::vector<KernelVerdict> check_kernels(const Model& model, Device device) {
    std::vector<KernelVerdict> verdicts;
    for (const Node& changes : model.info().kernel_checks) {
        Setup setup{default_parameters(model.info().parameters), all_schemes(model.info())};
        std::erase_if(setup.schemes, [&](int scheme) { return model.info().schemes[scheme].origin == Origin::user; });
        const Document document{model.info().name, changes};
        apply_parameters(model.info().parameters, Field(document), setup.parameters);
        const std::vector<LaunchTrace::Step> expected = trace(model, setup, {none, InstructionSet::baseline});
        const std::vector<LaunchTrace::Step> found = trace(model, setup, device);
        for (std::size_t i = 0; i < expected.size(); ++i) {
            auto verdict = std::find_if(verdicts.begin(), verdicts.end(),
                                        [&](const KernelVerdict& v) { return v.kernel == expected[i].kernel; });
            if (verdict == verdicts.end()) {
                verdict = verdicts.insert(verdicts.end(), {expected[i].kernel});
            }
            if (i >= found.size() || found[i] != expected[i]) {
                verdict->same = false;
                break;
            }
        }
    }
    return verdicts;
}

}  // namespace skybid
