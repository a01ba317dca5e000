#pragma once

#include <vector>

#include "host/data/stretches.hpp"
#include "host/models/bargaining/parameters.hpp"
#include "kernels/bargaining/trial.hpp"
#include "kernels/core/buffer.hpp"

namespace skybid::bargaining {

struct Sizes {
    int slots;
    int epochs;
    int servers;
    int users;
    double task_capacity;  ///< In double until it is known to fit.
    double longest_deadline_s;
    int cores;

    /// Room for a number of tasks that chance exceeds less than once in 10^30 trials; a trial that does is an error.
    [[nodiscard]] static Sizes of(const Parameters& parameters);

    [[nodiscard]] double bytes_per_community(const Rules& rules, int schemes) const;
};

/// A market as a file gives it.
struct GivenMarket {
    int slots = 0;
    std::vector<Server> servers;
    std::vector<User> users;
    std::vector<Path> paths;
    std::vector<Request> requests;
    std::vector<Fading> fading;  ///< By task and server.

    [[nodiscard]] Sizes sizes(const Rules& rules) const;
};

/// A batch of markets in a stream's memory.
class MarketStore {
  public:
    MarketStore(Stream& stream, const Parameters& parameters, Sizes sizes, int capacity);

    /// Each returns once the host knows when the tasks arrive.
    void draw(BatchRandom random, int count, const Stretches* trace);
    void place(const GivenMarket& market);

    /// Sized from the markets at hand, so that no list is ever cut.
    [[nodiscard]] Capacities capacities() const { return capacities_; }

    [[nodiscard]] Community for_kernels() const;

    /// Copies the markets over, the first time that it is asked for them.
    [[nodiscard]] Community for_host();
    [[nodiscard]] int task_count(int index) const { return first_task_.host(index)[sizes_.slots]; }

  private:
    [[nodiscard]] Community host_view() const;
    void prepare(int count);

    Stream& stream_;
    const Parameters& parameters_;
    Sizes sizes_;
    int task_capacity_;
    Buffer<Server> servers_;
    Buffer<User> users_;
    Buffer<Vec2> paths_;
    Buffer<int> first_task_;
    Buffer<Request> requests_;
    Buffer<Task> tasks_;
    Buffer<float> los_fading_;
    Buffer<float> nlos_fading_;
    Capacities capacities_{};
    int uncopied_ = 0;
};

/// A user's positions in each epoch, as it follows a trace.
[[nodiscard]] Path traced_path(const Stretches& trace, const Rules& rules, TrialRandom random, int user, int epochs);

}  // namespace skybid::bargaining
