#include "host/models/bargaining/runner.hpp"

#include <algorithm>
#include <utility>

#include "kernels/bargaining/run.hpp"
#include "kernels/core/launch.hpp"

namespace skybid::bargaining {

/// Kept out of line, or the kernel's trampolines would each take in a copy of all that lies behind it.
struct SchemeRunner::Host {
    SchemeRunner* runner;
    Watcher* watcher;

    [[gnu::noinline]] void match(int community, const Trial& trial, int slot) const {
        check_stop(runner->setup_.stop);
        try {
            char& complete = runner->complete_[community];
            complete = complete != 0 && runner->matcher_.match(runner->scheme_, trial.auction, slot) ? 1 : 0;
        } catch (SchemeError& error) {
            error.index_in_batch = community;
            throw;
        }
    }

    void matched(const Trial& trial, int slot) const {
        if (watcher != nullptr) {
            check_stop(runner->setup_.stop);
            watcher->matched(trial, slot);
        }
    }

    void starting(const Trial& trial, const Choice& choice, int slot) const {
        if (watcher != nullptr) {
            watcher->starting(trial, choice, slot);
        }
    }

    void flying(const Trial& trial, int server, int epoch) const {
        if (watcher != nullptr) {
            watcher->flying(trial, server, epoch);
        }
    }
};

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

void SchemeRunner::start(const MarketStore& markets, int count) {
    count_ = count;
    host_run_due_ = rule_of(scheme_) == Rule::by_host;
    if (host_run_due_) {
        return;
    }
    // A warp takes fewer trials than it has lanes, as their negotiations fill it and more warps hide more latency.
    const int group = min(stream_.device().is_gpu() ? 8 : cpu_group_size, count);
    check_stop(setup_.stop);
    launch(stream_, divide_up(count, group),
           RunTrials<NoHost>{markets.for_kernels(),
                             rules_,
                             markets.capacities(),
                             rule_of(scheme_),
                             0,
                             count,
                             group,
                             totals_.data(),
                             slots_.data(),
                             {}});
    download(count, totals_, slots_);
}

void SchemeRunner::run_on_host(MarketStore& markets, Interval<int> communities, Watcher* watcher) {
    if (!host_stream_) {
        host_stream_ = open_stream({none, stream_.device().instructions});
    }
    const int count = communities.high - communities.low + 1;
    const int group = min(cpu_group_size, count);
    std::fill_n(complete_.begin() + communities.low, count, 1);
    launch_on_cpu(*host_stream_, divide_up(count, group),
                  RunTrials<Host>{markets.for_host(),
                                  rules_,
                                  markets.capacities(),
                                  rule_of(scheme_),
                                  communities.low,
                                  communities.high + 1,
                                  group,
                                  totals_.host(),
                                  slots_.host(),
                                  {this, watcher}});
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
