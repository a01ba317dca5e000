#pragma once

#include <optional>

#include "host/engine/checkpoint.hpp"

namespace skybid {

/// The checkpoints that a folder may hold. `trials` is a run that is being done again to gain its `trials.csv`.
enum class CheckpointKind { run, audit, trials };

[[nodiscard]] inline CheckpointKind checkpoint_kind(Task task) {
    return task == Task::run ? CheckpointKind::run : CheckpointKind::audit;
}

/// A folder of results, locked against other processes for as long as this lives.
class RunFolder {
  public:
    explicit RunFolder(std::string path);

    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] std::string file(std::string_view name) const { return path_ + "/" + std::string(name); }

    /// `run.json` or `audit.json`.
    [[nodiscard]] std::string record_file(Task task) const;

    /// Whose results it holds, by each file that tells. Refuses results of which none tells.
    [[nodiscard]] std::vector<Identity> owners() const;

    /// Checked, and laid out for this job; blank if there is none.
    [[nodiscard]] Checkpoint resume(CheckpointKind kind, const Job& job) const;
    void save(CheckpointKind kind, const Checkpoint& header, const Progress& progress) const;
    void remove(CheckpointKind kind) const;

    /// Removes the shelves that no checkpoint refers to any more.
    void tidy_shelves() const;

    /// Whether the files of a finished task were written after this checkpoint of it.
    [[nodiscard]] bool has_record_of(Task task, const Checkpoint& checkpoint) const;

    /// How many trials of each point a finished task without a checkpoint had; 0 if there is no such task.
    [[nodiscard]] u64 saved_trials(Task task) const;

    /// Finished or not.
    [[nodiscard]] bool holds_results() const;

    /// Leaves the user's own files.
    void remove_results() const;

    /// One within this, under the same lock.
    [[nodiscard]] RunFolder subfolder(std::string_view name) const;

  private:
    RunFolder(std::string path, std::shared_ptr<int> lock) : path_(std::move(path)), lock_(std::move(lock)) {}

    [[nodiscard]] std::string checkpoint_file(CheckpointKind kind) const;
    [[nodiscard]] std::optional<Checkpoint> read_checkpoint(CheckpointKind kind) const;
    [[nodiscard]] Identity read_owner(const std::string& record) const;

    std::string path_;
    std::shared_ptr<int> lock_;
};

/// Ends a message about results that are in the way.
inline constexpr std::string_view overwrite_cure = "give --overwrite to start again there, or another --out";

/// Removes the files of a folder that end in `ending` and whose first bytes hold `mark`: ours, and not the user's.
void remove_marked_files(const std::string& folder, std::string_view ending, std::string_view mark,
                         const Names& spared = {});

/// Of the LaTeX files that skybid wrote there.
[[nodiscard]] bool has_latex_files(const std::string& folder);
void remove_latex_files(const std::string& folder, const Names& spared = {});

/// Stands near the start of every SVG file, LaTeX file and counterexample that skybid writes.
inline constexpr std::string_view latex_mark = "% Written by skybid report --latex";
inline constexpr std::string_view figure_mark = "data-generator=\"skybid\"";
inline constexpr std::string_view counterexample_mark = "\"note\": \"Counterexample";

}  // namespace skybid
