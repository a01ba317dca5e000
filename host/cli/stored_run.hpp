#pragma once

#include "host/cli/inputs.hpp"
#include "host/io/folder_choice.hpp"
#include "host/io/trial_log.hpp"

namespace skybid::cli {

/// A job run in a results folder, with progress and checkpoints: what `run` and `audit` share.
class StoredRun {
  public:
    /// Checks everything, and does no work yet.
    StoredRun(const Context& context, Task task);

    /// Goes on from the folder's checkpoint to the job's end.
    [[nodiscard]] Progress execute();

    [[nodiscard]] const Job& job() const { return job_; }
    [[nodiscard]] const RunFolder& folder() const { return chosen_.folder; }

    /// If the run keeps its trials.
    void write_trials() const;

    /// What `run.json` or `audit.json` holds.
    [[nodiscard]] Node record(const Progress& progress, const Names& notes) const;

    /// "100,000 trials in 1.2 s (83,000 a second)"
    [[nodiscard]] std::string pace() const;

  private:
    void resume();
    void announce(double earlier_trials) const;
    void save(const Progress& progress, double seconds);

    const Context& context_;
    HardwareRequest request_;
    GivenScenario given_;
    Job job_;
    Hardware hardware_;
    ChosenFolder chosen_;
    CheckpointKind kind_;
    Checkpoint checkpoint_;
    std::unique_ptr<TrialLog> trial_log_;
    double trials_ = 0;
    int workers_ = 0;
};

/// `--out`, or else results/<name>-<hash>.
[[nodiscard]] FolderRequest request_folder(const Options& options, const std::string& name, const Identity& identity);

}  // namespace skybid::cli
