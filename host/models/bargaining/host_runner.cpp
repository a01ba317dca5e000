#include "host/models/bargaining/host_runner.hpp"

#include <algorithm>

namespace skybid::bargaining {

HostRunner::HostRunner(const Context& context, const Store& store)
    : context_(context),
      store_(store),
      stream_(open_stream({none, context.instructions}, context.stop)),
      runners_(context.scheme_count()) {}

const Runner& HostRunner::run(int slot, int first, int count, Watcher* watcher) {
    if (!runners_[slot]) {
        runners_[slot] = std::make_unique<Runner>(context_, store_, *stream_, min(cpu_group_size, store_.capacity()),
                                                  std::array{slot});
    }
    running_ = &context_.scheme(slot);
    first_ = first;
    runners_[slot]->run(store_.community(first), count, {this, watcher});
    return *runners_[slot];
}

void HostRunner::measure(int slot, int first, int count, Rows rows) {
    rows.values = rows.of(first);
    run(slot, first, count, nullptr).score(*stream_, count, rows);
}

bool HostRunner::replay(int slot, int community, Watcher& watcher) {
    return run(slot, community, 1, &watcher).results().community(0).totals->abandoned == 0;
}

void HostRunner::decide(int community, const Auction& auction, int slot) {
    check_stop(context_.stop);
    in_community(first_ + community, [&] { decide_by_user(auction, slot); });
}

void HostRunner::decide_by_user(const Auction& auction, int slot) {
    const SchemeEntry& scheme = *running_;
    options_.clear();
    vacancies_.clear();
    for (const Choice& choice : std::span(auction.choices, auction.starts[auction.bidders])) {
        options_.push_back({choice.task, choice.user, choice.server, choice.deal.ghz, choice.deal.price,
                            choice.deal.qoe, choice.deal.revenue});
    }
    for (Room& room : std::span(auction.rooms, auction.servers)) {
        vacancies_.push_back({room.idle, room.free_ghz});
        room.used_ghz = -1e-6F * room.free_ghz;  // The scheme may have added in another order, or in double.
    }
    for (const int option : scheme.call(Market{slot, vacancies_, options_})) {
        const auto bidder =
            static_cast<int>(std::upper_bound(auction.starts, auction.starts + auction.bidders, option) -
                             auction.starts) -
            1;
        const auto require = [&](bool holds, const char* flaw) {
            if (!holds) {
                throw Infeasible(scheme.info, fmt::format("in slot {}, option {} {}", slot, option, flaw));
            }
        };
        require(option >= 0 && option < count_of(options_), "does not exist");
        require(auction.granted[bidder].task == none, "is the second for its task");
        require(auction.fits(auction.choices[option]), "does not fit beside those before it");
        auction.grant(bidder, auction.choices[option]);
    }
}

}  // namespace skybid::bargaining
