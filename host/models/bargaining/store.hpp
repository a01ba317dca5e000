#pragma once

#include "host/data/stretches.hpp"
#include "host/models/bargaining/community.hpp"
#include "kernels/bargaining/trial.hpp"
#include "kernels/core/arrays.hpp"

namespace skybid::bargaining {

class Store : public Arrays<Community> {
  public:
    Store(const Context& context, const Sizes& sizes, Stream& stream, int capacity);

    [[nodiscard]] static double bytes_per_community(const Context& context, const Sizes& sizes);

    /// Each returns once the host knows how many tasks can wait at once.
    void draw(BatchRandom random, int count);
    void place();

    // Each queues copies to the host: of all that running a trial reads, and of everything.
    void fetch_tasks(int count) const;
    void fetch(int count) const { download(count); }

    /// Sized from the markets at hand, so that no list is ever cut.
    [[nodiscard]] Capacities capacities() const { return capacities_; }

  private:
    void follow_trace(BatchRandom random, int count);
    void prepare(int count);

    const Parameters& parameters_;
    Sizes sizes_;
    std::shared_ptr<const Stretches> trace_;
    Buffer<int> crowds_;
    Capacities capacities_{};
};

/// Null without data.
[[nodiscard]] std::shared_ptr<const Stretches> trace_of(const Context& context);

/// A user's positions in each epoch, as it follows a trace.
[[nodiscard]] Path traced_path(const Stretches& trace, const Rules& rules, TrialRandom random, int user, int epochs);

}  // namespace skybid::bargaining
