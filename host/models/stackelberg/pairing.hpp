#pragma once

#include "host/models/stackelberg/model.hpp"
#include "kernels/core/host_scratch.hpp"

namespace skybid::stackelberg {

/// Each UAV's cluster, or `none`.
using Pairs = std::vector<int>;

/// Pairs UAVs with clusters on the host, by any scheme. Each result is valid until the next call.
class Pairing {
  public:
    [[nodiscard]] const Pairs& match(Method method, const Market& market);

    /// A user's scheme is not checked here.
    [[nodiscard]] const Pairs& match(const SchemeEntry& scheme, const Market& market);

    /// Likewise, but an infeasible outcome of a user's scheme throws.
    [[nodiscard]] const Pairs& match_checked(const SchemeEntry& scheme, const Market& market);

    [[nodiscard]] Matchmaker matchmaker(const Market& market) {
        return scratch_.lay_out<Matchmaker>(market.uavs, market.clusters);
    }

  private:
    HostScratch scratch_;
    Pairs pairs_;
};

/// What makes a matching infeasible, or nothing.
[[nodiscard]] std::string flaw_in(const Pairs& pairs, const Market& market);

}  // namespace skybid::stackelberg
