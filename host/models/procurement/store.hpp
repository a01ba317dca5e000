#pragma once

#include "host/models/procurement/community.hpp"
#include "host/models/procurement/traced_users.hpp"
#include "kernels/core/arrays.hpp"

namespace skybid::procurement {

class Store : public Arrays<Community> {
  public:
    Store(const Context& context, const Sizes& sizes, Stream& stream, int capacity);

    void draw(BatchRandom random, int count);
    void place() { upload(1); }
    void fetch(int count) const { download(count); }

  private:
    const Parameters& parameters_;
    std::optional<TracedUsers> trace_;
    Buffer<Vec2> traced_;  ///< Positions by slot and user.
};

}  // namespace skybid::procurement
