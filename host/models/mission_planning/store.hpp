#pragma once

#include "host/models/mission_planning/community.hpp"
#include "kernels/core/arrays.hpp"

namespace skybid::mission_planning {

/// Its prospects stay open until a `Scoring` plans them.
class Store : public Arrays<Community> {
  public:
    Store(const Context& context, const Sizes& sizes, Stream& stream, int capacity)
        : Arrays(stream, {sizes}, capacity), laws_(context.parameters.laws) {}

    void draw(BatchRandom random, int count);
    void place() { upload(1); }
    void fetch(int count) const { download(count); }

  private:
    Laws laws_;
};

}  // namespace skybid::mission_planning
