#pragma once

#include "bench/support.hpp"
#include "host/models/double_auction/communities.hpp"
#include "host/models/stackelberg/pricer.hpp"

/// Batches at the default size on which every kernel has run once, so that any one can be timed alone.
namespace skybid::bench {

struct AuctionRig {
    int count;
    double_auction::Parameters parameters;
    std::unique_ptr<Stream> stream;
    double_auction::Communities communities;

    explicit AuctionRig(Device device, int size = 20)
        : count(device.is_gpu() ? 4096 : max(1, 8000 / (size * size))),
          parameters(read_with(double_auction::read_parameters, scenario_of("double_auction").parameters)),
          stream(open_stream(device)),
          communities(*stream, parameters, {size, size, 4}, count, double_auction::Bids::true_only) {
        communities.draw({1, 0}, count, nullptr);
        stream->wait();
    }
};

struct PricingRig {
    std::unique_ptr<Stream> stream;
    std::vector<stackelberg::Community> communities;
    stackelberg::Pricer pricer;

    PricingRig(Device device, const std::string& pricing)
        : stream(open_stream(device)),
          communities(device.is_gpu() ? 1024 : 16),
          pricer(*stream,
                 read_with(stackelberg::read_parameters,
                           scenario_of("stackelberg", "", "{pricing = '" + pricing + "'}").parameters),
                 {5, 40, 8}, count_of(communities)) {
        pricer.draw({1, 0}, communities);
        for (stackelberg::Community& community : communities) {
            stackelberg::KMeans().label(community, 8);
        }
        pricer.price(communities);
        stream->wait();
    }

    /// Returns the number of communities.
    double search() {
        pricer.launch_search(count_of(communities));
        stream->wait();
        return count_of(communities);
    }
};

}  // namespace skybid::bench
