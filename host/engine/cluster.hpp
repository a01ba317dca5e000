#pragma once

#include <memory>
#include <optional>
#include <string>

#include "host/engine/hardware.hpp"

namespace skybid {

/// The processes of an MPI job. Its calls may come from any thread, one at a time.
class Cluster {
  public:
    /// Null unless a launcher started several processes, so that a plain run starts no MPI.
    [[nodiscard]] static std::unique_ptr<Cluster> join();

    /// Refuses to go on without a cluster if srun has started other tasks, which would fight over one folder.
    static void require_joined(const Cluster* cluster);

    struct Message {
        int from;
        int tag;
        std::string bytes;
    };

    virtual ~Cluster() = default;

    /// Gives every rank the bytes of rank 0.
    virtual void broadcast(std::string& bytes) = 0;
    virtual void send(int to, int tag, const std::string& bytes) = 0;

    /// Never waits: MPI would spin on a core that a worker needs.
    [[nodiscard]] virtual std::optional<Message> poll() = 0;

    int rank = 0;
    int size = 1;
    NodeShare share;
    std::string idle_warning;  ///< Set if the launcher's binding leaves cores of this node unused.
};

}  // namespace skybid
