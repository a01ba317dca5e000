#include "host/base/isolated.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>

#include "host/base/output_file.hpp"

namespace skybid {
namespace {

[[noreturn]] void work_in_copy(const std::function<std::string()>& work, unsigned limit_s, int pipe_end) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    prctl(PR_SET_DUMPABLE, 0);
    // MPI's handlers would report a crash as the whole job's.
    for (const int number : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGALRM}) {
        static_cast<void>(std::signal(number, SIG_DFL));
    }
    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    alarm(limit_s);
    try {
        write_fully(pipe_end, work(), "a pipe");
    } catch (...) {
        _exit(1);
    }
    _exit(0);
}

/// Until its end, or until the stop is raised.
std::string read_from_copy(int pipe_end, const StopFlag* stop) {
    std::string text;
    std::array<char, 4096> piece{};
    while (stop == nullptr || !stop->raised()) {
        pollfd watched{pipe_end, POLLIN, 0};
        if (poll(&watched, 1, 50) <= 0) {
            continue;
        }
        const ssize_t count = read(pipe_end, piece.data(), piece.size());
        if (count <= 0) {
            break;
        }
        text.append(piece.data(), count);
    }
    return text;
}

}  // namespace

IsolatedResult run_isolated(const std::function<std::string()>& work, unsigned limit_s, const StopFlag* stop) {
    using End = IsolatedResult::End;
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) {
        fail_on_file("open", "a pipe");
    }
    const pid_t copy = fork();
    if (copy == 0) {
        work_in_copy(work, limit_s, ends[1]);
    }
    close(ends[1]);
    std::string text = read_from_copy(ends[0], stop);
    close(ends[0]);
    if (copy > 0 && stop != nullptr && stop->raised()) {
        kill(copy, SIGKILL);
    }
    int status = 0;
    while (copy > 0 && waitpid(copy, &status, 0) < 0 && errno == EINTR) {
    }
    check_stop(stop);
    if (copy > 0 && WIFEXITED(status) && WEXITSTATUS(status) == 0 && !text.empty()) {
        return {End::returned, std::move(text)};
    }
    return {copy > 0 && WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM ? End::timed_out : End::crashed};
}

}  // namespace skybid
