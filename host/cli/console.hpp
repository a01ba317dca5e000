#pragma once

#include <string>

#include "host/base/error.hpp"
#include "host/base/text.hpp"
#include "host/base/watchdog.hpp"
#include "kernels/core/stopwatch.hpp"

namespace skybid::cli {

/// Results go to standard output,
void print(std::string_view text);

/// and everything else to standard error, a line at a time.
void tell(std::string_view line);
void warn(std::string_view line);
void complain(std::string_view line);

/// A bar with rate and time left on a terminal, and an occasional plain line elsewhere.
class ProgressBar {
  public:
    /// With no `unit`, only the share is shown.
    ProgressBar(std::string activity, std::string unit, bool quiet);
    ~ProgressBar();
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;

    /// What an earlier run did is no part of the rate.
    void start_from(double done) { first_ = done; }
    void update(double done, double all);

  private:
    std::string activity_;
    std::string unit_;
    bool quiet_;
    bool on_terminal_;
    Stopwatch watch_;
    double first_ = 0;
    double shown_at_ = 0;
};

/// While it lives, signals that ask for a stop raise the flag instead of ending the process. Work that does not heed
/// the flag within half a second, such as a user's scheme, is not waited for: `before_exit` runs, and the process ends.
class SignalScope {
  public:
    SignalScope(StopFlag& flag, std::function<void()> before_exit);
    ~SignalScope();
    SignalScope(const SignalScope&) = delete;
    SignalScope& operator=(const SignalScope&) = delete;

  private:
    Watchdog watchdog_;
};

/// A signal's number is added to this in the exit status.
inline constexpr int by_signal = 128;

/// A command was stopped by a signal, and has kept what it could.
class Stopped : public std::runtime_error {
  public:
    Stopped(int by, const std::string& message) : std::runtime_error(message), signal(by) {}

    int signal;
};

}  // namespace skybid::cli
