#pragma once

#include "host/cli/console.hpp"
#include "host/cli/inputs.hpp"

namespace skybid::cli {

/// Shows a study's progress, and lets a signal stop its trials.
class Terminal final : public study::Observer {
  public:
    explicit Terminal(const Context& context, std::string activity = "");

    /// The command line's, with this as their observer.
    [[nodiscard]] const study::Options& options() const { return options_; }

    /// Turns the end of a study that a signal stopped into the command's.
    template <class Study>
    auto watch(Study study) {
        try {
            return study(options_);
        } catch (const Interrupted&) {
            throw Stopped(stop_.signal(), stopped_);
        }
    }

    void note(const std::string& line) override;
    void warning(const std::string& line) override { warn(line); }
    void began(const std::string& folder, double earlier_trials, bool can_continue) override;
    void progressed(double trials_done, double trials_in_all) override { bar_->update(trials_done, trials_in_all); }
    void ended() override;

  private:
    std::string activity_;
    bool quiet_;
    StopFlag stop_;
    std::mutex saving_;
    study::Options options_;
    std::string stopped_;
    std::unique_ptr<SignalScope> signals_;
    std::unique_ptr<ProgressBar> bar_;
};

}  // namespace skybid::cli
