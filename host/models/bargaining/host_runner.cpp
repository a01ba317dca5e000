#include "host/models/bargaining/host_runner.hpp"

namespace skybid::bargaining {

HostRunner::HostRunner(const Context& context, const Store& store)
    : context_(context),
      store_(store),
      stream_(open_stream({none, context.instructions}, context.stop)),
      runners_(context.scheme_count()),
      stepper_(context, store, *stream_) {}

const Runner& HostRunner::run_built_in(int slot, int first, int count, Watcher* watcher) {
    if (!runners_[slot]) {
        runners_[slot] = std::make_unique<Runner>(context_, store_, *stream_, min(cpu_group_size, store_.capacity()),
                                                  std::array{slot});
    }
    runners_[slot]->run(store_.community(first), count, {watcher});
    return *runners_[slot];
}

void HostRunner::run_by_user(const SchemeEntry& scheme, int first, int count, Watcher* watcher) {
    from_community(first, [&] {
        const auto session = scheme.open(context_.seats(first, first + count));
        stepper_.start(first, count, watcher);
        for (int slot = 0; slot < store_.for_kernels().slots; ++slot) {
            stepper_.settle(scheme.info, stepper_.open(slot).decide(*session, slot));
        }
    });
}

void HostRunner::measure(int slot, int first, int count, Rows rows) {
    rows.values = rows.of(first);
    if (const SchemeEntry& scheme = context_.scheme(slot); scheme.is_users()) {
        run_by_user(scheme, first, count, nullptr);
        stepper_.score(slot, rows);
    } else {
        run_built_in(slot, first, count, nullptr).score(*stream_, count, rows);
    }
}

bool HostRunner::replay(int slot, int community, Watcher& watcher) {
    if (const SchemeEntry& scheme = context_.scheme(slot); scheme.is_users()) {
        run_by_user(scheme, community, 1, &watcher);
        return true;
    }
    return run_built_in(slot, community, 1, &watcher).results().community(0).totals->abandoned == 0;
}

}  // namespace skybid::bargaining
