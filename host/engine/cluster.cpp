#include "host/engine/cluster.hpp"

#ifdef SKYBID_WITH_MPI
#include <mpi.h>
#include <sched.h>
#include <unistd.h>

#include <array>
#endif

namespace skybid {
namespace {

bool above_one(const char* name) { return parse_number(environment_variable(name)).value_or(1) > 1; }

constexpr std::string_view srun_cure = "give srun --mpi=pmix, or use mpirun";

bool was_launched_with_others() {
    // Slurm also sets its counts in a batch script's own shell, where there is no process manager to join.
    return above_one("OMPI_COMM_WORLD_SIZE") || above_one("PMI_SIZE") ||
           (above_one("SLURM_STEP_NUM_TASKS") && !environment_variable("PMIX_RANK").empty());
}

#ifdef SKYBID_WITH_MPI

void check(int status, const char* call) {
    if (status != MPI_SUCCESS) {
        std::array<char, MPI_MAX_ERROR_STRING> cause{};
        int length = 0;
        MPI_Error_string(status, cause.data(), &length);
        fail("{} failed: {}", call, cause.data());
    }
}

class MpiCluster final : public Cluster {
  public:
    MpiCluster() {
        int provided = 0;
        check(MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided), "MPI_Init_thread");
        if (provided < MPI_THREAD_SERIALIZED) {
            fail("this MPI library does not support threads; use one built with MPI_THREAD_SERIALIZED");
        }
        MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN);
        check(MPI_Comm_rank(MPI_COMM_WORLD, &rank), "MPI_Comm_rank");
        check(MPI_Comm_size(MPI_COMM_WORLD, &size), "MPI_Comm_size");
        if (size == 1) {
            reject("several processes were started, but this MPI library cannot find the others; {}", srun_cure);
        }
        survey_node();
    }

    /// After a failed call the other ranks may be waiting for this one; leaving unannounced makes the launcher end
    /// them.
    ~MpiCluster() override {
        if (healthy_) {
            MPI_Finalize();
        }
    }

    MpiCluster(const MpiCluster&) = delete;
    MpiCluster& operator=(const MpiCluster&) = delete;

    void broadcast(std::string& bytes) override {
        constexpr u64 piece = 1 << 30;  // MPI counts are ints.
        u64 length = bytes.size();
        // This wait can be long, so it sleeps where MPI_Bcast would spin.
        MPI_Request request = MPI_REQUEST_NULL;
        require(MPI_Ibcast(&length, 1, MPI_UINT64_T, 0, MPI_COMM_WORLD, &request), "MPI_Ibcast");
        for (int done = 0; done == 0; usleep(1000)) {
            require(MPI_Test(&request, &done, MPI_STATUS_IGNORE), "MPI_Test");
        }
        bytes.resize(length);
        for (u64 at = 0; at < length; at += piece) {
            require(MPI_Bcast(&bytes[at], static_cast<int>(min(piece, length - at)), MPI_BYTE, 0, MPI_COMM_WORLD),
                    "MPI_Bcast");
        }
    }

    void send(int to, int tag, const std::string& bytes) override {
        require(MPI_Send(bytes.data(), count_of(bytes), MPI_BYTE, to, tag, MPI_COMM_WORLD), "MPI_Send");
    }

    std::optional<Message> poll() override {
        int arrived = 0;
        MPI_Status status;
        // A probe that finds nothing is what moves new messages in, so a second one may find them.
        for (int attempt = 0; attempt < 2 && arrived == 0; ++attempt) {
            require(MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &status), "MPI_Iprobe");
        }
        if (arrived == 0) {
            return std::nullopt;
        }
        int length = 0;
        require(MPI_Get_count(&status, MPI_BYTE, &length), "MPI_Get_count");
        Message message{status.MPI_SOURCE, status.MPI_TAG, std::string(length, '\0')};
        require(MPI_Recv(message.bytes.data(), length, MPI_BYTE, message.from, message.tag, MPI_COMM_WORLD,
                         MPI_STATUS_IGNORE),
                "MPI_Recv");
        return message;
    }

  private:
    struct Resources {
        cpu_set_t cores;
        std::size_t gpus;  ///< A digest of which it may see.
    };

    void require(int status, const char* call) {
        healthy_ = healthy_ && status == MPI_SUCCESS;
        check(status, call);
    }

    void survey_node() {
        MPI_Comm node = MPI_COMM_NULL;
        int place = 0;
        check(MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, rank, MPI_INFO_NULL, &node),
              "MPI_Comm_split_type");
        MPI_Comm_rank(node, &place);
        MPI_Comm_size(node, &share.processes);
        Resources own{{}, std::hash<std::string>{}(environment_variable("CUDA_VISIBLE_DEVICES"))};
        sched_getaffinity(0, sizeof own.cores, &own.cores);
        std::vector<Resources> all(share.processes);
        check(MPI_Allgather(&own, sizeof own, MPI_BYTE, all.data(), sizeof own, MPI_BYTE, node), "MPI_Allgather");
        MPI_Comm_free(&node);

        cpu_set_t used{};
        share.sharing_cores = share.sharing_gpus = 0;
        for (int other = 0; other < share.processes; ++other) {
            cpu_set_t common{};
            CPU_AND(&common, &own.cores, &all[other].cores);
            CPU_OR(&used, &used, &all[other].cores);
            share.sharing_cores += CPU_COUNT(&common) > 0 || other == place ? 1 : 0;
            share.sharing_gpus += all[other].gpus == own.gpus ? 1 : 0;
            share.gpu_turn += all[other].gpus == own.gpus && other < place ? 1 : 0;
        }
        // The launcher itself is not pinned, so its mask is what the node offers.
        if (cpu_set_t offered{};
            sched_getaffinity(getppid(), sizeof offered, &offered) == 0 && CPU_COUNT(&used) < CPU_COUNT(&offered)) {
            idle_warning = fmt::format(
                "the ranks on this node are pinned to {} of its {} cores; give mpirun --bind-to none, or srun "
                "--cpus-per-task",
                CPU_COUNT(&used), CPU_COUNT(&offered));
        }
    }

    bool healthy_ = true;
};

#endif

}  // namespace

void Cluster::require_joined(const Cluster* cluster) {
    // mpirun starts its daemons with srun, and their children inherit its counts.
    if (cluster == nullptr && above_one("SLURM_STEP_NUM_TASKS") &&
        environment_variable("OMPI_COMM_WORLD_SIZE").empty() && environment_variable("PMI_SIZE").empty()) {
        reject(
            "srun has started {} tasks with no process manager, so they cannot share a run; {}. For separate runs in "
            "separate folders, start each with `env -u SLURM_STEP_NUM_TASKS`",
            environment_variable("SLURM_STEP_NUM_TASKS"), srun_cure);
    }
}

std::unique_ptr<Cluster> Cluster::join() {
    if (!was_launched_with_others()) {
        return nullptr;
    }
#ifdef SKYBID_WITH_MPI
    return std::make_unique<MpiCluster>();
#else
    reject(
        "this build has no MPI, so its processes cannot share a run; install libopenmpi-dev and build again, or start "
        "one process");
#endif
}

}  // namespace skybid
