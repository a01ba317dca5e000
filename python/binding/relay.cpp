#include "python/binding/relay.hpp"

#include <nanobind/stl/string.h>

#include <csignal>
#include <thread>
#include <utility>

#include "host/io/input_text.hpp"
#include "python/binding/gil.hpp"

namespace skybid::python {

void Relay::run(const std::function<void()>& study) {
    std::exception_ptr failure;
    std::thread engine([&] {
        try {
            study();
        } catch (...) {
            failure = std::current_exception();
        }
        const std::lock_guard lock(mutex_);
        has_ended_ = true;
        changed_.notify_one();
    });
    const auto join = [&] {
        const ReleasedGil released;
        engine.join();
    };
    try {
        while (serve()) {
        }
    } catch (...) {
        stop.raise(SIGINT);
        close();
        join();
        throw;
    }
    join();
    if (failure) {
        std::rethrow_exception(failure);
    }
}

bool Relay::serve() {
    std::optional<Errand> errand;
    News news;
    bool has_ended = false;
    {
        const ReleasedGil released;
        std::unique_lock lock(mutex_);
        changed_.wait_for(lock, std::chrono::milliseconds(50), [&] { return has_ended_ || !errands_.empty(); });
        if (!errands_.empty()) {
            errand = std::move(errands_.front());
            errands_.pop_front();
        }
        news = news_;
        news_.lines.clear();
        has_ended = has_ended_;
    }
    if (errand) {
        try {
            (*errand->work)();
            errand->done.set_value();
        } catch (...) {
            errand->done.set_exception(std::current_exception());
        }
    }
    if (interruption_) {
        std::rethrow_exception(interruption_);
    }
    if (PyErr_CheckSignals() != 0) {
        throw nb::python_error();
    }
    for (const auto& [method, line] : news.lines) {
        observer_.attr(method)(line);
    }
    observer_.attr("progressed")(news.earlier_trials, news.trials_done, news.trials_in_all);
    return !has_ended;
}

void Relay::call(const std::function<void()>& errand) {
    std::future<void> done;
    {
        const std::lock_guard lock(mutex_);
        if (is_closed_ || stop.raised()) {
            throw Interrupted();
        }
        errands_.push_back({&errand, {}});
        done = errands_.back().done.get_future();
    }
    changed_.notify_one();
    done.get();
}

void Relay::close() {
    const std::lock_guard lock(mutex_);
    is_closed_ = true;
    for (Errand& errand : std::exchange(errands_, {})) {
        errand.done.set_exception(std::make_exception_ptr(Interrupted()));
    }
}

void Relay::post(const char* method, const std::string& line) {
    const std::lock_guard lock(mutex_);
    news_.lines.emplace_back(method, valid_utf8(line));
}

void Relay::began(const std::string& /*folder*/, double earlier_trials, bool /*can_continue*/) {
    const std::lock_guard lock(mutex_);
    news_.earlier_trials = earlier_trials;
}

void Relay::progressed(double trials_done, double trials_in_all) {
    const std::lock_guard lock(mutex_);
    news_.trials_done = trials_done;
    news_.trials_in_all = trials_in_all;
}

}  // namespace skybid::python
