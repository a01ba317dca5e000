#pragma once

#include <vector>

#include "host/data/stretches.hpp"
#include "host/engine/model.hpp"
#include "host/models/procurement/parameters.hpp"
#include "kernels/core/buffer.hpp"

namespace skybid::procurement {

struct Sizes {
    int uavs;
    int slots;
    int task_capacity;
};

struct Task {
    int user;
    Vec2 position;
    float size_mbit;
};

struct SlotData {
    std::vector<float> unit_costs;
    std::vector<float> unit_bids;  ///< Empty if all tell the truth.
    std::vector<Task> tasks;
};

/// One market on its own, as a file holds it.
struct Community {
    std::vector<Vec2> uav_starts;
    std::vector<float> battery_wh;
    std::vector<SlotData> slots;

    [[nodiscard]] Sizes sizes() const;
};

/// A batch of markets in a stream's memory.
class MarketStore {
  public:
    MarketStore(Stream& stream, Sizes sizes, int capacity, bool traced);

    // Each queues its copies; the host's view follows the stream's `wait`.
    void draw(const Parameters& parameters, BatchRandom random, int count);
    void place(const Community& community);

    /// Where to put a community's positions from a trace, by slot and user, before `draw`.
    [[nodiscard]] std::span<Vec2> traced(int index) const { return {traced_.host(index), traced_.host(index + 1)}; }

    [[nodiscard]] Sizes sizes() const { return sizes_; }
    [[nodiscard]] Markets for_kernels() const;
    [[nodiscard]] Markets for_host() const;

    /// The reported prices in a slot.
    [[nodiscard]] const float* unit_bids(int index, int slot) const;
    [[nodiscard]] Community community(int index) const;

  private:
    Stream& stream_;
    Sizes sizes_;
    bool has_trace_;
    Buffer<Vec2> uav_starts_;
    Buffer<float> battery_wh_;
    Buffer<float> unit_costs_;
    Buffer<int> task_counts_;
    Buffer<float> x_m_;
    Buffer<float> y_m_;
    Buffer<float> size_mbit_;
    Buffer<int> users_;
    Buffer<Vec2> traced_;
    std::vector<std::vector<float>> given_bids_;  ///< Of a placed market, by slot.
};

}  // namespace skybid::procurement
