#include "host/models/bargaining/runner.hpp"

#include <algorithm>
#include <utility>

#include "kernels/bargaining/run.hpp"
#include "kernels/core/launch.hpp"

namespace skybid::bargaining {

namespace {

void run_all_slots(Stream& stream, Workspace& states, RunTrials kernel) {
    const int groups = divide_up(kernel.end_community - kernel.first_community, kernel.group_size);
    const double links = static_cast<double>(kernel.group_size) * kernel.capacities.tasks * kernel.markets.servers;
    const double slot_cost = links * (1 + kernel.rules.negotiation_steps / 8.0);
    kernel.states = states.reserve(kernel.state_bytes());
    launch_in_stages(stream, kernel.markets.slots, slot_cost, [&](int first, int slots) {
        kernel.stage = {first, first + slots - 1};
        launch(stream, groups, kernel);
    });
}

}  // namespace

void SchemeRunner::decide(int community, const Auction& auction, int slot) {
    check_stop(setup_.stop);
    try {
        if (complete_[community] != 0 && !matcher_.match(scheme_, auction, slot)) {
            complete_[community] = 0;
        }
    } catch (SchemeError& error) {
        error.index_in_batch = community;
        throw;
    }
}

SchemeRunner::SchemeRunner(Stream& stream, const Setup& setup, const Rules& rules, const UserSchemes& user_schemes,
                           int scheme, int capacity, int slots)
    : stream_(stream),
      setup_(setup),
      rules_(rules),
      scheme_(scheme),
      slot_count_(slots),
      totals_(stream, capacity, 1),
      slots_(stream, capacity, slots),
      complete_(capacity, 1),
      matcher_(user_schemes) {}

void SchemeRunner::start(const MarketStore& markets, int count, Workspace& states) {
    count_ = count;
    host_run_due_ = rule_of(scheme_) == Rule::by_host;
    if (host_run_due_) {
        return;
    }
    // A warp takes fewer trials than it has lanes, as their negotiations fill it and more warps hide more latency.
    const int group = min(stream_.device().is_gpu() ? 8 : cpu_group_size, count);
    const RunTrials kernel{.markets = markets.for_kernels(),
                           .rules = rules_,
                           .capacities = markets.capacities(),
                           .rule = rule_of(scheme_),
                           .first_community = 0,
                           .end_community = count,
                           .group_size = group,
                           .totals = totals_.data(),
                           .slots = slots_.data()};
    run_all_slots(stream_, states, kernel);
    download(count, totals_, slots_);
}

void SchemeRunner::run_on_host(MarketStore& markets, Interval<int> communities, Watcher* watcher) {
    if (!host_stream_) {
        host_stream_ = open_stream({none, stream_.device().instructions}, setup_.stop);
        host_states_ = std::make_unique<Workspace>(*host_stream_);
    }
    const int count = communities.high - communities.low + 1;
    const int group = min(cpu_group_size, count);
    std::fill_n(complete_.begin() + communities.low, count, 1);
    const RunTrials kernel{.markets = markets.for_host(),
                           .rules = rules_,
                           .capacities = markets.capacities(),
                           .rule = rule_of(scheme_),
                           .first_community = communities.low,
                           .end_community = communities.high + 1,
                           .group_size = group,
                           .totals = totals_.host(),
                           .slots = slots_.host(),
                           .host = {this, watcher}};
    run_all_slots(*host_stream_, *host_states_, kernel);
}

Outcome SchemeRunner::outcome(MarketStore& markets, int index) {
    if (std::exchange(host_run_due_, false)) {
        run_on_host(markets, {0, count_ - 1}, nullptr);
    }
    return {*totals_.host(index), {slots_.host(index), static_cast<std::size_t>(slot_count_)}, complete_[index] != 0};
}

bool SchemeRunner::replay(MarketStore& markets, int index, Watcher& watcher) {
    run_on_host(markets, {index, index}, &watcher);
    return complete_[index] != 0;
}

}  // namespace skybid::bargaining
