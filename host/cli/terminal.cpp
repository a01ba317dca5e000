#include "host/cli/terminal.hpp"

namespace skybid::cli {

Terminal::Terminal(const Context& context, std::string activity)
    : activity_(std::move(activity)), quiet_(context.options.quiet), options_(study_options(context)) {
    options_.observer = this;
    options_.stop = &stop_;
    if (options_.storage) {
        options_.storage->saving = &saving_;
    }
}

void Terminal::note(const std::string& line) {
    if (!quiet_) {
        tell(line);
    }
}

void Terminal::began(const std::string& folder, double earlier_trials, bool can_continue) {
    const bool overwrites = options_.storage && options_.storage->overwrite != Overwrite::refuse;
    stopped_ = can_continue ? fmt::format("stopped; finished trials are kept in {}, and the same command{} continues",
                                          folder, overwrites ? " without --overwrite" : "")
                            : "stopped; a scheme of yours gives no version, so its trials cannot be continued";
    signals_ = std::make_unique<SignalScope>(stop_, [this] {
        saving_.lock();  // Lets a checkpoint that is being written end, and no other begin.
        tell(stopped_);
    });
    bar_ = std::make_unique<ProgressBar>(activity_, "trials", quiet_);
    bar_->start_from(earlier_trials);
}

void Terminal::ended() {
    bar_.reset();
    signals_.reset();
}

}  // namespace skybid::cli
