#pragma once

#include <span>
#include <unordered_map>
#include <utility>

#include "host/base/node.hpp"
#include "host/data/dataset.hpp"
#include "kernels/physics/geometry.hpp"

namespace skybid {

/// Turns places into communities: one place is the centre, and the nearest ones surround it.
class Neighbourhoods {
  public:
    Neighbourhoods(std::shared_ptr<const Dataset> data, int size) : data_(std::move(data)), size_(size) {}

    /// The places nearest to the centre that `word` draws, nearest first, in metres from it. Valid until the next call.
    [[nodiscard]] std::span<const Vec2> around(u32 word);

    /// For the report: all places, and that community among them.
    [[nodiscard]] Node sketch(u32 word);

  private:
    std::shared_ptr<const Dataset> data_;
    int size_;
    std::unordered_map<int, std::vector<Vec2>> known_;
    std::vector<std::pair<double, const Place*>> by_distance_;
};

/// Refuses a community larger than the data. `parameter` is what sets its size.
void require_places(const Dataset& data, int size, std::string_view parameter);

}  // namespace skybid
