#pragma once

#include "host/models/mission_planning/parameters.hpp"
#include "kernels/core/random.hpp"

namespace skybid::mission_planning {

struct Community {
    std::vector<Uav> uavs;
    std::vector<Area> areas;
};

void draw_community(const Parameters& parameters, TrialRandom random, Community& community);

}  // namespace skybid::mission_planning
