#include "host/models/bargaining/runner.hpp"

#include "kernels/core/launch.hpp"

namespace skybid::bargaining {

Runner::Runner(const Context& context, const Store& store, Stream& stream, int capacity, std::span<const int> slots)
    : context_(context),
      store_(store),
      results_(stream, {count_of(slots), store.for_kernels().slots}, capacity),
      states_(stream) {
    for (int scheme = 0; scheme < count_of(slots); ++scheme) {
        rule_of_.at(scheme) = context.scheme(slots[scheme]).rule;
        slot_of_.at(scheme) = slots[scheme];
    }
}

void Runner::run(const Community& markets, int count, HostPart host) {
    Stream& stream = results_.stream();
    const double links = static_cast<double>(store_.capacities().tasks) * markets.servers;
    // A warp takes a trial for each lane, unless they are so large that a few fill it.
    const int group_size = min(stream.device().is_gpu() ? block_within(1e5, links, 32) : cpu_group_size, count);
    host.stop = context_.stop;
    RunTrials kernel{.markets = markets,
                     .rules = context_.parameters.rules,
                     .capacities = store_.capacities(),
                     .rule_of = rule_of_,
                     .results = results_.for_kernels(),
                     .communities = count,
                     .group_size = group_size,
                     .host = host};
    const int items = kernel.results.schemes * kernel.groups();
    const double slot_cost = group_size * links * (1 + kernel.rules.negotiation_steps / 8.0);
    launch_in_stages(stream, markets.slots, slot_cost, [&](int first, int slots) {
        if (slots < markets.slots) {
            kernel.states = static_cast<char*>(states_.reserve(items * kernel.state_bytes()));
        }
        kernel.stage = {first, first + slots - 1};
        launch(stream, items, kernel);
    });
}

void Runner::score(Stream& stream, int count, Rows rows) const {
    const Results results = results_.for_kernels_on(stream);
    launch<Teams::lanes>(stream, count * results.schemes,
                         ScoreTrials{results, rule_of_, slot_of_, context_.parameters.rules.slot_s, rows});
}

}  // namespace skybid::bargaining
