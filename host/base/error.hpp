#pragma once

#include <fmt/core.h>

#include <atomic>
#include <stdexcept>

namespace skybid {

/// Bad usage or input, found before work starts. Any other exception is a failure at run time.
class InputError : public std::runtime_error {
  public:
    using std::runtime_error::runtime_error;
};

template <class... Values>
[[noreturn]] void reject(fmt::format_string<Values...> message, Values&&... values) {
    throw InputError(fmt::format(message, std::forward<Values>(values)...));
}

template <class... Values>
[[noreturn]] void fail(fmt::format_string<Values...> message, Values&&... values) {
    throw std::runtime_error(fmt::format(message, std::forward<Values>(values)...));
}

class Interrupted : public std::runtime_error {
  public:
    Interrupted() : std::runtime_error("stopped") {}
};

/// Asks long work to end early. Safe to raise from a signal handler.
class StopFlag {
  public:
    /// The first reason stays: a signal's number, or 0 when another thread has failed.
    void raise(int signal) {
        int expected = lowered;
        reason_.compare_exchange_strong(expected, signal);
    }

    [[nodiscard]] bool raised() const { return reason_.load(std::memory_order_relaxed) != lowered; }
    [[nodiscard]] int signal() const { return raised() ? reason_.load() : 0; }

    void check() const {
        if (raised()) {
            throw Interrupted();
        }
    }

  private:
    static constexpr int lowered = -1;
    std::atomic<int> reason_ = lowered;
};

/// For work that may have no flag.
inline void check_stop(const StopFlag* stop) {
    if (stop != nullptr) {
        stop->check();
    }
}

}  // namespace skybid
