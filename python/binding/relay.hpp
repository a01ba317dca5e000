#pragma once

#include <nanobind/nanobind.h>

#include <condition_variable>
#include <csignal>
#include <deque>
#include <future>
#include <mutex>

#include "host/study/options.hpp"

namespace skybid::python {

namespace nb = nanobind;

/// Runs a study on a thread of its own, while the caller's thread does all that needs Python: it calls schemes, shows
/// progress, and looks for Ctrl-C. In between it holds no GIL.
class Relay final : public study::Observer {
  public:
    explicit Relay(nb::object observer) : observer_(std::move(observer)) {}

    /// From Python's thread. Returns once `study` has ended, and throws what it or Python raised.
    void run(const std::function<void()>& study);

    /// From the study's threads. Returns once Python's thread has done `errand`, and throws what that threw.
    void call(const std::function<void()>& errand);

    /// From an errand that has failed: the others are not run, and throw `Interrupted`.
    void close();

    /// From an errand that Ctrl-C or the like has ended: the study stops, and `run` throws that.
    void interrupt(std::exception_ptr cause) {
        interruption_ = std::move(cause);
        stop.raise(SIGINT);
    }

    void note(const std::string& line) override { post("note", line); }
    void warning(const std::string& line) override { post("warning", line); }
    void began(const std::string& folder, double earlier_trials, bool can_continue) override;
    void progressed(double trials_done, double trials_in_all) override;

    StopFlag stop;

  private:
    struct Errand {
        const std::function<void()>* work;
        std::promise<void> done;
    };

    struct News {
        std::vector<std::pair<const char*, std::string>> lines;  ///< With the observer's method for each.
        double earlier_trials = 0;
        double trials_done = 0;
        double trials_in_all = 0;
    };

    void post(const char* method, const std::string& line);

    /// Waits a moment, and does what there is to do. False once the study has ended.
    [[nodiscard]] bool serve();

    nb::object observer_;
    std::exception_ptr interruption_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<Errand> errands_;
    News news_;
    bool is_closed_ = false;
    bool has_ended_ = false;
};

}  // namespace skybid::python
