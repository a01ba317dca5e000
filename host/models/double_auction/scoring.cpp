#include "host/models/double_auction/scoring.hpp"

#include "kernels/core/launch.hpp"

namespace skybid::double_auction {

Scoring::Scoring(const Context& context, const Store& store, const Sheet& sheet)
    : context_(context),
      store_(store),
      sheet_(sheet),
      kernel_{store.for_kernels_on(sheet.stream()), context.parameters.completion_weight, sheet.rows()} {
    kernel_.slot_of = context.slots_of_methods<ClearMarkets::methods>();
    for (int method = 0; method < ClearMarkets::methods; ++method) {
        if (kernel_.slot_of[method] == none) {
            continue;
        }
        if (groups_ == 0 || !is_sbda(static_cast<Method>(method)) ||
            !is_sbda(static_cast<Method>(kernel_.groups[groups_ - 1].low))) {
            kernel_.groups[groups_++].low = method;
        }
        kernel_.groups[groups_ - 1].high = method;
    }
}

void Scoring::fetch_what_the_host_reads(int count) const {
    const Community& all = store_.for_kernels();
    const Players& uavs = all.players.uavs;
    const Players& servers = all.players.servers;
    const bool clears = !sheet_.is_on_device() && groups_ > 0;
    const bool measures_distances = clears && kernel_.slot_of[static_cast<int>(Method::sbda_sd)] != none;
    if (clears || leaves_some()) {
        store_.download(count, all.players.uav_counts);
    }
    if (clears || context_.has_users_scheme()) {
        store_.download(count, uavs.types, servers.types, servers.price, all.truth.bids);
    }
    if (clears) {
        store_.download(count, all.ask_order, all.truth.bidders, all.inflated.bids, all.inflated.bidders);
    }
    if (measures_distances || leaves_some()) {
        store_.download(count, uavs.x_m, uavs.y_m, servers.x_m, servers.y_m);
    }
    if (context_.parameters.consensus.nodes.enabled) {
        store_.download(count, all.players.consensus_seeds);
    }
}

void Scoring::clear(int count) {
    constexpr int most_for_a_lane = 64;
    const Sizes& sizes = kernel_.markets.sizes;
    const double cost = 10.0 * static_cast<double>(sizes.links()) * sizes.task_types * groups_;
    launch_in_slices(sheet_.stream(), count, cost, [&](int first, int communities) {
        kernel_.first_community = first;
        kernel_.communities = communities;
        if (max(sizes.uav_capacity, sizes.servers) <= most_for_a_lane) {
            launch<Teams::lanes>(sheet_.stream(), groups_ * communities, kernel_);
        } else {
            launch(sheet_.stream(), groups_ * communities, kernel_);
        }
    });
}

void Scoring::start(int count) {
    fetch_what_the_host_reads(count);
    if (sheet_.is_on_device()) {
        clear(count);
    }
}

void Scoring::finish(int count) {
    if (!sheet_.is_on_device()) {
        clear(count);
    }
}

}  // namespace skybid::double_auction
