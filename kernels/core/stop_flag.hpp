#pragma once

#include <atomic>
#include <stdexcept>

namespace skybid {

class Interrupted : public std::runtime_error {
  public:
    Interrupted() : std::runtime_error("stopped") {}
};

/// Asks long work to end early. Safe to raise from a signal handler.
class StopFlag {
  public:
    /// With a signal's number, of which the first stays; or with 0, as when another thread has failed.
    void raise(int signal) {
        int no_signal = 0;
        signal_.compare_exchange_strong(no_signal, signal);
        raised_ = true;
    }

    [[nodiscard]] bool raised() const { return raised_.load(); }
    [[nodiscard]] int signal() const { return signal_.load(); }

    void check() const {
        if (raised()) {
            throw Interrupted();
        }
    }

  private:
    std::atomic<bool> raised_ = false;
    std::atomic<int> signal_ = 0;
};

/// For work that may have no flag.
inline void check_stop(const StopFlag* stop) {
    if (stop != nullptr) {
        stop->check();
    }
}

}  // namespace skybid
