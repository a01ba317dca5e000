#include "host/models/double_auction/communities.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "kernels/core/launch.hpp"
#include "kernels/double_auction/draw.hpp"
#include "kernels/double_auction/sorting.hpp"

namespace skybid::double_auction {
namespace {

i64 key_count(Sizes sizes) {
    return max<i64>(sizes.uav_capacity > team_sort_limit ? sizes.links() : 0,
                    sizes.servers > team_sort_limit ? sizes.servers : 0);
}

/// Eqs. (5) and (6), folded into one multiply-add in base 2.
Lateness lateness_of(const Parameters& parameters, int type) {
    const double per_ms = parameters.satisfaction_decay_per_s / 1000 * std::numbers::log2e;
    const double size_kbit = parameters.task_sizes_kbit[type % parameters.task_sizes_kbit.size()];
    const double threshold_ms = parameters.latency_thresholds_ms[type % parameters.latency_thresholds_ms.size()];
    return {static_cast<float>(per_ms * size_kbit / parameters.bandwidth_mhz),
            static_cast<float>(per_ms * (parameters.compute_ms - threshold_ms))};
}

}  // namespace

double Sizes::bytes_per_community() const {
    // Two tables of bids with their order, kernels' scratch, and the weights of a matching.
    return 28.0 * static_cast<double>(links()) + 16.0 * static_cast<double>(key_count(*this)) +
           20.0 * (uav_capacity + servers);
}

Communities::Side::Side(Stream& stream, int communities, int players)
    : capacity(players),
      x_m(stream, communities, players),
      y_m(stream, communities, players),
      types(stream, communities, players),
      price(stream, communities, players) {}

Communities::Communities(Stream& stream, const Parameters& parameters, Sizes sizes, int capacity, Bids wanted)
    : stream_(stream),
      parameters_(parameters),
      sizes_(sizes),
      uav_counts_(stream, capacity, 1),
      uavs_(stream, capacity, sizes.uav_capacity),
      servers_(stream, capacity, sizes.servers),
      ask_order_(stream, capacity, sizes.servers),
      true_bids_(stream, capacity, sizes.links()),
      keys_(stream, capacity, key_count(sizes)),
      lateness_(stream, 1, sizes.task_types),
      arrival_thresholds_(stream, 1, parameters.has_arrivals() ? parameters.uav_capacity() : 0),
      site_radius_m_(stream, capacity, 1) {
    if (wanted == Bids::also_inflated) {
        inflated_bids_.emplace(stream, capacity, sizes.links());
    }
    for (int type = 0; type < sizes.task_types; ++type) {
        lateness_.host()[type] = lateness_of(parameters, type);
    }
    if (parameters.has_arrivals()) {
        const std::vector<u32> thresholds = parameters.arrival_thresholds();
        std::copy(thresholds.begin(), thresholds.end(), arrival_thresholds_.host());
    }
    upload(1, lateness_, arrival_thresholds_);
}

void Communities::place_sites(BatchRandom random, int count, Neighbourhoods& sites) {
    for (int community = 0; community < count; ++community) {
        const Players servers = servers_.for_host(community);
        const std::span<const Vec2> nearest = sites.around(random[community].words(Purpose::centre, 0).a);
        for (int e = 0; e < sizes_.servers; ++e) {
            servers.x_m[e] = nearest[e].x;
            servers.y_m[e] = nearest[e].y;
        }
        *site_radius_m_.host(community) = max(parameters_.radius_m, nearest.empty() ? 0 : length(nearest.back()));
    }
    upload(count, servers_.x_m, servers_.y_m, site_radius_m_);
}

void Communities::launch_draw(BatchRandom random, int count, bool real_sites) {
    launch(stream_, count,
           DrawMarkets{markets(),
                       random,
                       {parameters_.task_probability, parameters_.overbid},
                       {parameters_.idle_probability, parameters_.ask},
                       parameters_.radius_m,
                       parameters_.has_arrivals() ? arrival_thresholds_.data() : nullptr,
                       real_sites ? site_radius_m_.data() : nullptr});
}

void Communities::launch_channel_gains(int count) {
    // Eq. (1): 30.9 + (22.25 - 0.5 log10 h) log10 d + 20 log10 f, in decibels.
    const double snr_at_1m =
        parameters_.transmit_power_w / parameters_.noise_w * from_decibels(-30.9) / square(parameters_.carrier_ghz);
    const double exponent = (22.25 - 0.5 * static_cast<float>(std::log10(parameters_.altitude_m))) / 10;
    launch(stream_, count,
           ChannelGains{markets(), static_cast<float>(parameters_.altitude_m), static_cast<float>(snr_at_1m),
                        static_cast<float>(exponent), true_bids_.bids.data()});
}

Satisfaction Communities::satisfaction_kernel() const {
    return {markets(), parameters_.interference_factor, lateness_.data(), true_bids_.bids.data()};
}

void Communities::launch_satisfaction(int count) { launch(stream_, count, satisfaction_kernel()); }

void Communities::sort_bids(const BidTable& table, int count) {
    if (sizes_.uav_capacity <= team_sort_limit) {
        launch(stream_, count, RankBids{markets(), table.bids.data(), table.bidders.data()});
        return;
    }
    const int lists = count * sizes_.servers;
    launch(stream_, lists, BidKeys{markets(), table.bids.data(), keys_.data()});
    stream_.sort_segments(keys_.data(), sizes_.uav_capacity, lists);
    launch(stream_, lists, KeysToOrder{sizes_.uav_capacity, keys_.data(), table.bidders.data()});
}

void Communities::sort_all(int count) {
    if (sizes_.servers <= team_sort_limit) {
        launch(stream_, count, SortAsks{markets(), ask_order_.data()});
    } else {
        launch(stream_, count, AskKeys{markets(), keys_.data()});
        stream_.sort_segments(keys_.data(), sizes_.servers, count);
        launch(stream_, count, KeysToOrder{sizes_.servers, keys_.data(), ask_order_.data()});
    }
    sort_bids(true_bids_, count);
    if (inflated_bids_) {
        launch(stream_, count, InflateBids{markets(), true_bids_.bids.data(), inflated_bids_->bids.data()});
        sort_bids(*inflated_bids_, count);
        download(count, inflated_bids_->bids, inflated_bids_->bidders);
    }
    download(count, uav_counts_, ask_order_, true_bids_.bids, true_bids_.bidders);
    for (const Side* side : {&uavs_, &servers_}) {
        download(count, side->x_m, side->y_m, side->types, side->price);
    }
}

void Communities::draw(BatchRandom random, int count, Neighbourhoods* sites) {
    if (sites != nullptr) {
        place_sites(random, count, *sites);
    }
    launch_draw(random, count, sites != nullptr);
    launch_channel_gains(count);
    launch_satisfaction(count);
    sort_all(count);
}

void Communities::place(const GivenMarket& market) {
    const auto set = [](Players side, int i, Vec2 position, u32 types, float price) {
        side.x_m[i] = position.x;
        side.y_m[i] = position.y;
        side.types[i] = types;
        side.price[i] = price;
    };
    *uav_counts_.host() = count_of(market.uavs);
    for (int v = 0; v < count_of(market.uavs); ++v) {
        set(uavs_.for_host(0), v, {market.uavs[v].x_m, market.uavs[v].y_m}, market.uavs[v].tasks, market.overbids[v]);
    }
    for (int e = 0; e < sizes_.servers; ++e) {
        set(servers_.for_host(0), e, {market.servers[e].x_m, market.servers[e].y_m}, market.servers[e].idle_apps,
            market.servers[e].ask);
    }
    upload(1, uav_counts_);
    for (const Side* side : {&uavs_, &servers_}) {
        upload(1, side->x_m, side->y_m, side->types, side->price);
    }
    if (market.bids) {
        std::copy(market.bids->begin(), market.bids->end(), true_bids_.bids.host());
        upload(1, true_bids_.bids);
    } else {
        launch_channel_gains(1);
        launch_satisfaction(1);
    }
    sort_all(1);
}

Book Communities::book(int index) const {
    return {*uav_counts_.host(index),       sizes_.servers,           sizes_.task_types,
            uavs_.for_host(index),          servers_.for_host(index), true_bids_.bids.host(index),
            true_bids_.bidders.host(index), ask_order_.host(index)};
}

Book Communities::inflated_book(int index) const {
    Book inflated = book(index);
    if (inflated_bids_) {
        inflated.bids = inflated_bids_->bids.host(index);
        inflated.bidder_lists = inflated_bids_->bidders.host(index);
    }
    return inflated;
}

}  // namespace skybid::double_auction
