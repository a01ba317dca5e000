#pragma once

#include <chrono>

namespace skybid {

class Stopwatch {
  public:
    [[nodiscard]] double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point start_ = Clock::now();
};

/// Adds its own lifetime to a total.
class ScopeTimer {
  public:
    explicit ScopeTimer(double& total_seconds) : total_seconds_(total_seconds) {}
    ~ScopeTimer() { total_seconds_ += watch_.seconds(); }
    ScopeTimer(const ScopeTimer&) = delete;
    ScopeTimer& operator=(const ScopeTimer&) = delete;

  private:
    double& total_seconds_;
    Stopwatch watch_;
};

}  // namespace skybid
