#pragma once

#include <optional>

#include "host/engine/checkpoint.hpp"

namespace skybid {

enum class Overwrite { refuse, allow };

/// The folder of one scenario's results, locked against other processes for as long as this lives.
class RunFolder {
  public:
    /// Refuses a folder that holds another scenario's results, unless told to empty it of them.
    RunFolder(std::string path, const Identity& identity, Overwrite overwrite);

    [[nodiscard]] const std::string& path() const { return path_; }
    [[nodiscard]] std::string file(std::string_view name) const { return path_ + "/" + std::string(name); }

    /// The checkpoint of this job, checked; an empty one if there is none.
    [[nodiscard]] Checkpoint resume(const Job& job) const;
    void save(const Job& job, const Checkpoint& header, const Progress& progress) const;

    /// What `run.json` and `audit.json` record of the identity.
    [[nodiscard]] Node identity_node() const;

  private:
    void check_owner() const;
    void require_same(const Identity& stored) const;
    [[nodiscard]] std::optional<Checkpoint> read_checkpoint(Task task) const;
    void remove_results() const;

    std::string path_;
    Identity identity_;
    std::shared_ptr<int> lock_;
};

/// Removes the files of a folder that end in `ending` and whose first bytes hold `mark`: ours, and not the user's.
void remove_marked_files(const std::string& folder, std::string_view ending, std::string_view mark,
                         const Names& spared = {});

/// Stands near the start of every SVG file and counterexample that skybid writes.
inline constexpr std::string_view figure_mark = "data-generator=\"skybid\"";
inline constexpr std::string_view counterexample_mark = "\"note\": \"Counterexample";

}  // namespace skybid
