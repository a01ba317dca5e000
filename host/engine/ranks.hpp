#pragma once

#include "host/engine/cluster.hpp"
#include "host/engine/coordinator.hpp"

namespace skybid {

/// Rank 0's side of a shared job: tells the other ranks what to do, so that they need no files.
void announce_job(Cluster& cluster, const Job& job, const HardwareRequest& request);

/// Tells them that there is nothing (more) to do.
void dismiss_ranks(Cluster& cluster);

/// Answers the other ranks until all have left. Returns the threads that they brought. Each one that takes part is
/// greeted, with its `Hardware::kind`.
int serve_ranks(Cluster& cluster, Coordinator& coordinator, StopFlag& stop,
                const std::function<void(int rank, const std::string& kind)>& greet);

/// The whole life of any other rank. Its errors go to rank 0, which alone prints.
void follow(Cluster& cluster, const std::function<Models(const std::vector<ExternalCommand>&)>& make_models,
            StopFlag& stop);

}  // namespace skybid
