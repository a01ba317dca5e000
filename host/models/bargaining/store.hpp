#pragma once

#include "host/data/stretches.hpp"
#include "host/models/bargaining/community.hpp"
#include "kernels/bargaining/trial.hpp"
#include "kernels/core/arrays.hpp"

namespace skybid::bargaining {

class Store {
  public:
    Store(const Context& context, const Sizes& sizes, Stream& stream, int capacity);

    [[nodiscard]] static double bytes_per_community(const Context& context, const Sizes& sizes);

    /// Each returns once the host knows when the tasks arrive.
    void draw(BatchRandom random, int count);
    void place();

    /// Copies the markets over, the first time that it is asked for one. A run on a GPU never asks.
    [[nodiscard]] Community community(int index);
    [[nodiscard]] int task_count(int index) const { return arrays_.community(index).task_count(); }

    /// Sized from the markets at hand, so that no list is ever cut.
    [[nodiscard]] Capacities capacities() const { return capacities_; }
    [[nodiscard]] const Arrays<Community>& arrays() const { return arrays_; }

  private:
    void follow_trace(BatchRandom random, int count);
    void prepare(int count);

    const Parameters& parameters_;
    Sizes sizes_;
    std::shared_ptr<const Stretches> trace_;
    Arrays<Community> arrays_;
    Capacities capacities_{};
    int uncopied_ = 0;
};

/// Null without data.
[[nodiscard]] std::shared_ptr<const Stretches> trace_of(const Context& context);

/// A user's positions in each epoch, as it follows a trace.
[[nodiscard]] Path traced_path(const Stretches& trace, const Rules& rules, TrialRandom random, int user, int epochs);

}  // namespace skybid::bargaining
