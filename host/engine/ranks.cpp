#include "host/engine/ranks.hpp"

#include <thread>
#include <utility>

#include "host/base/bytes.hpp"
#include "host/base/json.hpp"
#include "host/data/dataset.hpp"
#include "host/engine/worker.hpp"

namespace skybid {
namespace {

enum Tag { hello, request, order, result, goodbye };

constexpr std::chrono::microseconds poll_interval(500);

struct Announcement {
    std::string version = SKYBID_VERSION;
    std::string code;
    std::string scenario;
    std::string source;
    Task task = Task::run;
    u32 keep_trials = 0;
    HardwareRequest hardware;
    std::vector<ExternalCommand> externals;

    static void fields(auto& self, auto& archive) {
        archive(self.version, self.code, self.scenario, self.source, self.task, self.keep_trials, self.hardware,
                self.externals);
    }
};

class RemoteSource final : public WorkSource {
  public:
    explicit RemoteSource(Cluster& cluster) : cluster_(cluster) {}

    void hand_in(Tally tally) override {
        const std::string bytes = pack(tally);
        const std::lock_guard lock(mutex_);
        cluster_.send(0, result, bytes);
    }

    Order next_order(Wish wish) override {
        const std::lock_guard lock(mutex_);
        cluster_.send(0, request, pack(wish));
        while (true) {
            if (const auto reply = cluster_.poll()) {
                Order next;
                unpack(reply->bytes, next);
                return next;
            }
            std::this_thread::sleep_for(poll_interval / 5);
        }
    }

  private:
    Cluster& cluster_;
    std::mutex mutex_;
};

std::string message_of(const std::exception_ptr& error) {
    try {
        std::rethrow_exception(error);
    } catch (const std::exception& known) {
        return known.what();
    } catch (...) {
        return "an unknown exception";
    }
}

/// What all ranks must share for their trials to be mixed. System libraries may differ from node to node.
std::string code_of(const Scenario& scenario) {
    std::string code = pack(scenario.info().revision.current);
    for (const int scheme : scenario.schemes) {
        const Fingerprint& fingerprint = scenario.info().schemes[scheme].fingerprint;
        code += pack(fingerprint.executable, fingerprint.version);
    }
    return code;
}

Job read_job(const Models& models, const Announcement& announcement, const std::string& data) {
    if (announcement.version != SKYBID_VERSION) {
        fail("it runs skybid {}, but rank 0 runs {}; install one version on all nodes", SKYBID_VERSION,
             announcement.version);
    }
    const Document document = parse_json(announcement.scenario, announcement.source);
    Scenario scenario = read_scenario(models, Field(document));
    scenario.source = announcement.source;
    if (code_of(scenario) != announcement.code) {
        fail("its program is not the one that rank 0 runs, so its schemes may differ; put one build on all nodes");
    }
    if (!data.empty()) {
        const auto dataset = std::make_shared<Dataset>();
        unpack(data, *dataset);
        scenario.dataset = dataset;
    }
    Job job(std::move(scenario), announcement.task);
    job.keep_trials = announcement.keep_trials != 0;
    return job;
}

}  // namespace

void announce_job(Cluster& cluster, const Job& job, const HardwareRequest& request) {
    std::vector<ExternalCommand> externals;
    for (const SchemeInfo& scheme : job.scenario.info().schemes) {
        if (scheme.external) {
            externals.push_back(*scheme.external);
        }
    }
    std::string bytes = pack(Announcement{.code = code_of(job.scenario),
                                          .scenario = to_json(job.scenario.to_node()),
                                          .source = job.scenario.source,
                                          .task = job.task,
                                          .keep_trials = job.keep_trials ? 1U : 0U,
                                          .hardware = request,
                                          .externals = externals});
    std::string data = job.scenario.dataset ? pack(*job.scenario.dataset) : "";
    cluster.broadcast(bytes);
    cluster.broadcast(data);
}

void dismiss_ranks(Cluster& cluster) {
    std::string nothing;
    cluster.broadcast(nothing);
}

int serve_ranks(Cluster& cluster, Coordinator& coordinator, StopFlag& stop,
                const std::function<void(int rank, const std::string& kind)>& greet) {
    int all_threads = 0;
    for (int present = cluster.size - 1; present > 0;) {
        const auto message = cluster.poll();
        if (!message) {
            std::this_thread::sleep_for(poll_interval);
        } else if (message->tag == hello) {
            int workers = 0;
            int threads = 0;
            std::string kind;
            unpack(message->bytes, workers, threads, kind);
            greet(message->from, kind);
            coordinator.add_workers(workers);
            all_threads += threads;
        } else if (message->tag == request) {
            Wish wish;
            unpack(message->bytes, wish);
            cluster.send(message->from, order, pack(coordinator.next_order(wish)));
        } else if (message->tag == result) {
            try {
                Tally tally;
                unpack(message->bytes, tally);
                coordinator.hand_in(std::move(tally));
            } catch (...) {
                coordinator.abandon(std::current_exception());
            }
        } else {
            std::string error;
            int signal = 0;
            unpack(message->bytes, error, signal);
            if (signal != 0) {
                stop.raise(signal);
            } else if (!error.empty()) {
                coordinator.abandon(
                    std::make_exception_ptr(std::runtime_error(fmt::format("rank {}: {}", message->from, error))));
            }
            --present;
        }
    }
    return all_threads;
}

void follow(Cluster& cluster, const std::function<Models(const std::vector<ExternalCommand>&)>& make_models,
            StopFlag& stop) {
    while (true) {
        std::string bytes;
        std::string data;
        cluster.broadcast(bytes);
        if (bytes.empty()) {
            return;
        }
        cluster.broadcast(data);
        std::string error;
        std::once_flag first_error;
        const auto on_error = [&](const std::exception_ptr& cause) {
            std::call_once(first_error, [&] { error = message_of(cause); });
            stop.raise(0);
        };
        try {
            Announcement announcement;
            unpack(bytes, announcement);
            const Models models = make_models(announcement.externals);
            const Job job = read_job(models, announcement, data);
            const Hardware hardware = choose_hardware(announcement.hardware, job, cluster.share);
            if (announcement.hardware.ranks == 0 || cluster.rank < announcement.hardware.ranks) {
                cluster.send(0, hello, pack(count_of(hardware.devices), hardware.threads, hardware.kind));
                RemoteSource source(cluster);
                run_workers(job, hardware, source, stop, on_error);
            }
        } catch (...) {
            on_error(std::current_exception());
        }
        cluster.send(0, goodbye, pack(error, stop.signal()));
    }
}

}  // namespace skybid
