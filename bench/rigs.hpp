#pragma once

#include "bench/support.hpp"
#include "host/models/double_auction/schemes.hpp"
#include "host/models/stackelberg/schemes.hpp"

namespace skybid::bench {

/// A batch on which every kernel has run once, so that any one can be timed alone.
template <class ModelParts>
struct Rig {
    int count;
    typename ModelParts::Context context;
    std::unique_ptr<Stream> stream;
    typename ModelParts::Store store;

    Rig(const Scenario& scenario, Device device, int communities)
        : count(communities),
          context(context_of<ModelParts>(*scenario.model, scenario.setup(0), device)),
          stream(open_stream(device)),
          store(context, drawn_sizes(context), *stream, count) {
        store.draw({1, 0}, count);
        stream->wait();
    }
};

struct AuctionRig : Rig<double_auction::ModelParts> {
    explicit AuctionRig(Device device, int size = 20)
        : Rig(scenario_of("double_auction", "sbda", fmt::format("{{uavs = {0}, servers = {0}}}", size)), device,
              device.is_gpu() ? 4096 : max(1, 8000 / (size * size))) {}
};

struct PricingRig : Rig<stackelberg::ModelParts> {
    PricingRig(Device device, const std::string& pricing)
        : Rig(scenario_of("stackelberg", "dara", "{pricing = '" + pricing + "'}"), device,
              device.is_gpu() ? 1024 : 16) {}

    /// Returns the number of communities.
    double search() {
        store.launch_search(count);
        stream->wait();
        return count;
    }
};

}  // namespace skybid::bench
