#pragma once

#include <functional>

#include "host/engine/coordinator.hpp"
#include "host/engine/hardware.hpp"
#include "kernels/core/stream.hpp"

namespace skybid {

/// One thread's share of a job. On a GPU it alternates between two streams, so that the kernels of one batch run while
/// the host matches the batch before.
class Worker {
  public:
    /// `gpu_bytes` is how much of its GPU's memory it may plan on.
    Worker(const Job& job, const Hardware& hardware, Device device, double gpu_bytes, const StopFlag& stop);

    [[nodiscard]] Tally run(Chunk chunk);

    /// Runs chunks until the source has no more.
    void drain(WorkSource& source);

  private:
    struct Lane {
        std::unique_ptr<Stream> stream;
        std::unique_ptr<Batch> batch;
    };

    [[nodiscard]] int planned_capacity(const PointPlan& plan) const;
    [[nodiscard]] Tally attempt(Chunk chunk);
    void release_batches();

    const Job& job_;
    const Hardware& hardware_;
    double gpu_bytes_;
    const StopFlag& stop_;
    std::vector<Lane> lanes_;
    u64 point_ = ~u64{0};
    int capacity_ = 0;
    int lanes_in_use_ = 0;
};

/// Drains the source with one worker for each of the hardware's devices. An error goes to `on_error`, which must raise
/// `stop`.
void run_workers(const Job& job, const Hardware& hardware, WorkSource& source, const StopFlag& stop,
                 const std::function<void(std::exception_ptr)>& on_error);

}  // namespace skybid
