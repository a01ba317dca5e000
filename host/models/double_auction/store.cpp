#include "host/models/double_auction/store.hpp"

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

double Store::bytes_per_community(const Sizes& sizes) {
    // Two tables of bids with their order, kernels' scratch, and the weights of a matching.
    return (sizes.chances.are_kept ? 40.0 : 28.0) * static_cast<double>(sizes.links()) +
           16.0 * static_cast<double>(key_count(sizes)) + 20.0 * (sizes.uav_capacity + sizes.servers);
}

Store::Store(const Context& context, const Sizes& sizes, Stream& stream, int capacity)
    : Arrays(stream, {sizes}, capacity),
      parameters_(context.parameters),
      sizes_(sizes),
      sorts_late_(context.has_users_scheme() && !context.has_built_in_scheme()),
      keys_(stream, capacity, key_count(sizes)),
      lateness_(stream, 1, sizes.task_types),
      arrival_thresholds_(stream, 1, parameters_.has_arrivals() ? parameters_.uav_capacity() : 0),
      site_radius_m_(stream, capacity, 1) {
    if (context.data) {
        sites_.emplace(context.data, sizes.servers);
    }
    for (int type = 0; type < sizes.task_types; ++type) {
        lateness_.host()[type] = lateness_of(parameters_, type);
    }
    if (parameters_.has_arrivals()) {
        const std::vector<u32> thresholds = parameters_.arrival_thresholds();
        std::copy(thresholds.begin(), thresholds.end(), arrival_thresholds_.host());
    }
    lateness_.upload(1);
    arrival_thresholds_.upload(1);
}

void Store::place_sites(BatchRandom random, int count, Neighbourhoods& sites) {
    for (int index = 0; index < count; ++index) {
        const Players servers = community(index).players.servers;
        const std::span<const Vec2> nearest = sites.around(random[index].words(Purpose::centre, 0).a);
        for (int e = 0; e < sizes_.servers; ++e) {
            servers.x_m[e] = nearest[e].x;
            servers.y_m[e] = nearest[e].y;
        }
        *site_radius_m_.host(index) = max(parameters_.radius_m, nearest.empty() ? 0 : length(nearest.back()));
    }
    upload(count, markets().servers.x_m, markets().servers.y_m);
    site_radius_m_.upload(count);
}

void Store::launch_channel_gains(int count) {
    // Eq. (1): 30.9 + (22.25 - 0.5 log10 h) log10 d + 20 log10 f, in decibels.
    const double snr_at_1m =
        parameters_.transmit_power_w / parameters_.noise_w * from_decibels(-30.9) / square(parameters_.carrier_ghz);
    const double exponent = (22.25 - 0.5 * static_cast<float>(std::log10(parameters_.altitude_m))) / 10;
    if (sizes_.chances.are_kept) {
        const Radio& radio = parameters_.radio;
        const ChannelLaw law = radio.channel == Channel::paper
                                   ? power_law(parameters_.altitude_m, snr_at_1m, exponent)
                                   : radio.law(parameters_.altitude_m, parameters_.carrier_ghz,
                                               to_decibels(parameters_.transmit_power_w / parameters_.noise_w));
        launch(stream(), count, DrawnGains{markets(), law, for_kernels().draws, for_kernels().truth.bids});
        return;
    }
    launch(stream(), count,
           ChannelGains{markets(), static_cast<float>(parameters_.altitude_m), static_cast<float>(snr_at_1m),
                        static_cast<float>(exponent), for_kernels().truth.bids});
}

Satisfaction Store::satisfaction_kernel() const {
    return {markets(), parameters_.interference_factor, lateness_.data(), for_kernels().truth.bids};
}

void Store::launch_satisfaction(int count) { launch(stream(), count, satisfaction_kernel()); }

void Store::sort_bids(BidTable table, int count) {
    if (sizes_.uav_capacity <= team_sort_limit) {
        launch(stream(), count, RankBids{markets(), table.bids, table.bidders});
        return;
    }
    const int lists = count * sizes_.servers;
    launch(stream(), lists, BidKeys{markets(), table.bids, keys_.data()});
    stream().sort_segments(keys_.data(), sizes_.uav_capacity, lists);
    launch(stream(), lists, KeysToOrder{sizes_.uav_capacity, keys_.data(), table.bidders});
}

void Store::sort_all(int count) {
    if (sizes_.servers <= team_sort_limit) {
        launch(stream(), count, SortAsks{markets(), for_kernels().ask_order});
    } else {
        launch(stream(), count, AskKeys{markets(), keys_.data()});
        stream().sort_segments(keys_.data(), sizes_.servers, count);
        launch(stream(), count, KeysToOrder{sizes_.servers, keys_.data(), for_kernels().ask_order});
    }
    const Community& all = for_kernels();
    sort_bids(all.truth, count);
    if (sizes_.inflates) {
        launch(stream(), count, InflateBids{markets(), all.truth.bids, all.inflated.bids});
        sort_bids(all.inflated, count);
    }
}

void Store::draw(BatchRandom random, int count) {
    if (sites_) {
        place_sites(random, count, *sites_);
    }
    launch(stream(), count,
           DrawMarkets{markets(),
                       random,
                       {parameters_.task_probability, parameters_.overbid},
                       {parameters_.idle_probability, parameters_.ask},
                       parameters_.radius_m,
                       parameters_.has_arrivals() ? arrival_thresholds_.data() : nullptr,
                       sites_ ? site_radius_m_.data() : nullptr});
    if (sizes_.chances.are_kept) {
        launch(stream(), count, DrawLinks{for_kernels().draws, sizes_.servers, parameters_.radio.fading, random});
    }
    launch_channel_gains(count);
    launch_satisfaction(count);
    if (!sorts_late_) {
        sort_all(count);
    }
}

void Store::fetch(int count) {
    if (sorts_late_) {
        sort_all(count);
    }
    download(count);
}

void Store::place() {
    upload(1);
    if (!sizes_.has_own_bids) {
        launch_channel_gains(1);
        launch_satisfaction(1);
    }
    sort_all(1);
}

}  // namespace skybid::double_auction
