#pragma once

#include "host/models/stackelberg/pricer.hpp"

namespace skybid::stackelberg {

/// Prices one community again on this core, by a rule of the caller's choice.
class Repricer {
  public:
    Repricer(Parameters parameters, Pricing pricing, Sizes sizes, InstructionSet instructions, const StopFlag* stop)
        : stream_(open_stream({none, instructions}, stop)) {
        parameters.pricing = pricing;
        pricer_ = std::make_unique<Pricer>(*stream_, parameters, sizes, 1);
    }

    /// Valid until the next call, and for as long as the community lives.
    [[nodiscard]] Priced price(const Community& community) {
        pricer_->price({&community, 1});
        return pricer_->result(0);
    }

  private:
    std::unique_ptr<Stream> stream_;
    std::unique_ptr<Pricer> pricer_;
};

inline Sizes sizes_of(const Priced& priced) {
    return {priced.uavs(), priced.users(), priced.clusters.cluster_capacity};
}

}  // namespace skybid::stackelberg
