#include "host/models/mission_planning/store.hpp"

#include "kernels/core/launch.hpp"

namespace skybid::mission_planning {

void Store::draw(BatchRandom random, int count) { launch(stream(), count, DrawFleets{random, laws_, for_kernels()}); }

}  // namespace skybid::mission_planning
