#pragma once

#include "host/io/shelf_files.hpp"
#include "host/io/trial_log.hpp"
#include "host/study/inputs.hpp"
#include "host/study/options.hpp"

namespace skybid::study {

/// One go at a job, which a results folder lets a later one continue: what a run and an audit share.
class Attempt {
  public:
    /// Checks everything, and does no work yet.
    Attempt(const ScenarioInput& input, Task task, const Options& options);

    /// Goes on from the folder's checkpoint to the job's end.
    [[nodiscard]] Progress execute();

    [[nodiscard]] const Job& job() const { return job_; }
    [[nodiscard]] const std::optional<Workplace>& workplace() const { return workplace_; }  ///< Empty without storage.
    [[nodiscard]] std::string path() const { return workplace_ ? workplace_->path() : ""; }
    [[nodiscard]] const SchemeRecord& schemes() const { return schemes_; }
    [[nodiscard]] double seconds() const { return checkpoint_.seconds; }

    /// Set if GPUs were used, and waited for the host most of the time: the host's share of that time.
    [[nodiscard]] std::optional<double> holding_host_share() const;

    // Each does nothing unless the run keeps its trials.
    void write_trials() const;
    [[nodiscard]] std::string trials_csv() const;
    void for_each_trial(const std::function<void(const TrialLog::Line&)>& visit) const;

    /// What `run.json` or `audit.json` holds.
    [[nodiscard]] Node record(const Progress& progress, const Names& notes) const;

  private:
    void resume();
    [[nodiscard]] Progress run_trials();
    void record_schemes();
    void announce(double earlier_trials) const;
    void save(const Progress& progress, double seconds);

    const ScenarioInput& input_;
    const Options& options_;
    Job job_;
    SchemeRecord schemes_;
    Hardware hardware_;
    std::optional<Workplace> workplace_;
    const RunFolder* folder_ = nullptr;  ///< The workplace's.
    CheckpointKind kind_;
    Checkpoint checkpoint_;
    std::shared_ptr<ShelfFiles> shelves_;
    std::unique_ptr<TrialLog> trial_log_;
    std::mutex* saving_ = nullptr;
    int threads_ = 0;
    Effort effort_;
    Names rank_kinds_;
};

[[nodiscard]] FolderRequest request_folder(const Storage& storage, const std::string& name, const Identity& identity);

}  // namespace skybid::study
