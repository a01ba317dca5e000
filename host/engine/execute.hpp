#pragma once

#include <functional>

#include "host/engine/cluster.hpp"
#include "host/engine/coordinator.hpp"

namespace skybid {

struct Execution {
    Progress progress;
    Effort effort;
    int threads = 0;  ///< On all ranks.
};

struct ExecuteOptions {
    Progress start;  ///< What an earlier run left.
    Coordinator::Listener listener;
    std::function<void(const Progress&)> rescue;  ///< Given what is finished, if the job ends early.
    Cluster* cluster = nullptr;
    HardwareRequest request;  ///< For the other ranks.
    /// Hears each rank's `Hardware::kind`, once all are known and while no listener runs.
    std::function<void(const Names&)> on_ranks;
};

/// Runs a job to its end on this process's hardware, and on the other ranks of a cluster if there is one.
[[nodiscard]] Execution execute(const Job& job, const Hardware& hardware, StopFlag& stop, ExecuteOptions options = {});

}  // namespace skybid
