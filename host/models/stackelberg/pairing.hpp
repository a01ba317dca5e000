#pragma once

#include "host/models/stackelberg/model.hpp"
#include "kernels/core/host_scratch.hpp"

namespace skybid::stackelberg {

/// Each UAV's cluster, or `none`.
using Pairs = std::vector<int>;

/// Pairs UAVs with clusters on the host, by any built-in scheme. Each result is valid until the next call.
class Pairing {
  public:
    [[nodiscard]] const Pairs& match(Method method, const Market& market);

    [[nodiscard]] Matchmaker matchmaker(const Market& market) {
        return scratch_.lay_out<Matchmaker>(market.uavs, market.clusters);
    }

  private:
    HostScratch scratch_;
    Pairs pairs_;
};

/// What makes a matching or a decision infeasible, or nothing.
[[nodiscard]] std::string flaw_in(const full::Decision& decision, const Market& market);
[[nodiscard]] std::string flaw_in(const Pairs& pairs, const Market& market);

}  // namespace skybid::stackelberg
