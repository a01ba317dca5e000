#pragma once

#include "host/models/mission_planning/community.hpp"
#include "kernels/core/random.hpp"
#include "kernels/core/stream.hpp"

namespace skybid::mission_planning {

void draw_community(const Parameters& parameters, TrialRandom random, Community& community);

/// This model has no kernels, so its communities are in the host's memory.
class Store {
  public:
    Store(const Context& context, const Sizes& sizes, Stream& /*stream*/, int capacity)
        : parameters_(context.parameters),
          communities_(capacity, {std::vector<Uav>(sizes.uavs), std::vector<Area>(sizes.areas)}) {}

    void draw(BatchRandom random, int count) {
        for (int index = 0; index < count; ++index) {
            draw_community(parameters_, random[index], communities_[index]);
        }
    }

    static void place() {}  // A given market needs no preparing.

    [[nodiscard]] Community& community(int index) { return communities_[index]; }

  private:
    const Parameters& parameters_;
    std::vector<Community> communities_;
};

}  // namespace skybid::mission_planning
