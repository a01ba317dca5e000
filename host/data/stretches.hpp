#pragma once

#include <functional>
#include <span>

#include "host/data/dataset.hpp"
#include "host/data/sketch.hpp"

namespace skybid {

/// A trace cut to a model's area and pooled, so that a few movers can stand in for a crowd. Positions are measured from
/// the area's corner.
class Stretches {
  public:
    /// Shared among callers. Refuses a trace that leaves nothing to follow in steps of `step_s`.
    [[nodiscard]] static std::shared_ptr<const Stretches> of(const Dataset& data, Vec2 area_m, double step_s);

    Stretches(const Dataset& data, Vec2 area_m);

    /// Fills a user's positions at steps of `step_s`. draw(0) picks its first moment, and draw(n) the n-th stretch
    /// after.
    void follow(const std::function<RandomWords(int)>& draw, double step_s, std::span<Vec2> path) const;

  private:
    void add_segment(Fix from, Fix to, bool& continuing);

    Vec2 area_m_;
    std::vector<Fix> fixes_;   ///< Times run on from one stretch to the next.
    std::vector<u32> starts_;  ///< Of each stretch, and the end of the last.
};

/// By linear interpolation; `fixes` must span the time.
[[nodiscard]] Vec2 position_at(std::span<const Fix> fixes, double time_s);

/// Uniform on [0, 1), with the 53 bits that a long trace needs.
inline double fine_uniform(RandomWords words) { return static_cast<double>((u64{words.a} << 21U) ^ words.b) * 0x1p-53; }

/// For the report: the fixes in and around the area, and these users' paths.
[[nodiscard]] Node sketch_trace(const Dataset& data, Vec2 area_m, const std::vector<Path>& community);

}  // namespace skybid
