#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace skybid {

/// Calls `act` once, from a thread of its own, `delay` after `is_due` first holds; unless it is destroyed before.
class Watchdog {
  public:
    Watchdog(std::function<bool()> is_due, std::chrono::milliseconds delay, std::function<void()> act);

    /// Waits for an `act` that has begun.
    ~Watchdog();
    Watchdog(const Watchdog&) = delete;
    Watchdog& operator=(const Watchdog&) = delete;

  private:
    /// False if it was dismissed meanwhile.
    bool sleep_for(std::chrono::milliseconds time);

    std::mutex mutex_;
    std::condition_variable woken_;
    bool dismissed_ = false;
    std::thread thread_;
};

}  // namespace skybid
