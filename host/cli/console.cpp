#include "host/cli/console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <cmath>
#include <csignal>
#include <cstdlib>

#include "host/base/format.hpp"
#include "host/base/output_file.hpp"
#include "kernels/core/portable.hpp"

namespace skybid::cli {
namespace {

/// Batch systems send the last three as a warning, some time before a limit.
constexpr std::array stopping_signals{SIGINT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};

// A signal handler can reach nothing but a global.
std::atomic<StopFlag*> signalled_flag;  // NOLINT(*-non-const-global-variables)

void on_signal(int signal) {
    if (StopFlag* flag = signalled_flag.load()) {
        flag->raise(signal);
    }
}

bool is_terminal() { return isatty(STDERR_FILENO) != 0 && environment_variable("TERM") != "dumb"; }

/// A lost progress line is no reason to fail a run.
void to_standard_error(const std::string& text) { static_cast<void>(std::fputs(text.c_str(), stderr)); }

void tell_tagged(const char* tag, int colour, std::string_view line) {
    const bool coloured = is_terminal() && environment_variable("NO_COLOR").empty();
    tell(coloured ? fmt::format("\x1b[1;{}m{}:\x1b[0m {}", colour, tag, line) : fmt::format("{}: {}", tag, line));
}

int terminal_width() {
    winsize size{};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

void print(std::string_view text) { write_fully(STDOUT_FILENO, text, "to standard output"); }
void tell(std::string_view line) { to_standard_error(fmt::format("{}\n", line)); }
void warn(std::string_view line) { tell_tagged("warning", 33, line); }
void complain(std::string_view line) { tell_tagged("error", 31, line); }

ProgressBar::ProgressBar(std::string activity, std::string unit, bool quiet)
    : activity_(std::move(activity)), unit_(std::move(unit)), quiet_(quiet), on_terminal_(is_terminal()) {}

ProgressBar::~ProgressBar() {
    if (on_terminal_ && shown_at_ > 0) {
        to_standard_error("\r" + std::string(terminal_width() - 1, ' ') + "\r");
    }
}

void ProgressBar::update(double done, double all) {
    const double now = watch_.seconds();
    // In a log, lines grow rarer as the run grows longer.
    if (quiet_ || done <= first_ || now - shown_at_ < (on_terminal_ ? 0.1 : clamp(now / 4, 3.0, 600.0))) {
        return;
    }
    shown_at_ = now;
    const double share = clamp(done / all, 0.0, 1.0);
    const double rate = (done - first_) / now;
    const std::string pace =
        unit_.empty() ? ""
                      : fmt::format("{} {}/s, ", rate < 10 ? fmt::format("{:.2g}", rate) : format_count(rate), unit_);
    const std::string status =
        fmt::format("{:3.0f}%, {}{} left", std::floor(100 * share), pace, format_duration(max(all - done, 0.0) / rate));
    if (!on_terminal_) {
        tell(activity_ + ": " + status);
        return;
    }
    constexpr int cells = 20;
    const int filled = static_cast<int>(share * cells);
    std::string line =
        fmt::format("{} [{}{}] {}", activity_, std::string(filled, '#'), std::string(cells - filled, '.'), status);
    line.resize(terminal_width() - 1, ' ');
    to_standard_error("\r" + line);
}

SignalScope::SignalScope(StopFlag& flag, std::function<void()> before_exit)
    : watchdog_([&flag] { return flag.signal() != 0; }, std::chrono::milliseconds(500),
                [&flag, before_exit = std::move(before_exit)] {
                    before_exit();
                    std::_Exit(by_signal + flag.signal());
                }) {
    signalled_flag = &flag;
    for (const int signal : stopping_signals) {
        static_cast<void>(std::signal(signal, on_signal));
    }
}

SignalScope::~SignalScope() {
    for (const int signal : stopping_signals) {
        static_cast<void>(std::signal(signal, SIG_DFL));
    }
    signalled_flag = nullptr;
}

}  // namespace skybid::cli
