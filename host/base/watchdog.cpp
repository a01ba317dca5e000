#include "host/base/watchdog.hpp"

namespace skybid {

Watchdog::Watchdog(std::function<bool()> is_due, std::chrono::milliseconds delay, std::function<void()> act)
    : thread_([this, is_due = std::move(is_due), delay, act = std::move(act)] {
          // It polls, since a signal handler cannot notify anyone.
          constexpr std::chrono::milliseconds poll_interval(20);
          while (!is_due()) {
              if (!sleep_for(poll_interval)) {
                  return;
              }
          }
          if (sleep_for(delay)) {
              act();
          }
      }) {}

Watchdog::~Watchdog() {
    {
        const std::lock_guard lock(mutex_);
        dismissed_ = true;
    }
    woken_.notify_one();
    thread_.join();
}

bool Watchdog::sleep_for(std::chrono::milliseconds time) {
    std::unique_lock lock(mutex_);
    return !woken_.wait_for(lock, time, [&] { return dismissed_; });
}

}  // namespace skybid
