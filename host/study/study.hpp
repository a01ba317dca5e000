#pragma once

#include "host/claims/hearing.hpp"
#include "host/io/audit_table.hpp"
#include "host/io/results.hpp"
#include "host/study/counterexample.hpp"
#include "host/study/inputs.hpp"
#include "host/study/options.hpp"

namespace skybid::study {

// What skybid does, as functions. They print nothing, handle no signal, and write only where `Options::storage` says.
// Any number may run at once.

struct Run {
    ResultTables tables;
    Results results;
    double trials;
    double seconds;  ///< Over all attempts.
    std::string folder;
    std::optional<double> holding_host_share;  ///< Of the time, if the host held a GPU back.
    std::string trials_csv;                    ///< If they are kept, and there is no folder to hold them.
    std::string scheme_record;                 ///< `schemes.json`, if there is one.
};

struct Audit {
    Scenario scenario;
    std::vector<AuditRow> rows;
    Table table;
    std::vector<Counterexample> counterexamples;
    std::string folder;
    Node record{};  ///< `audit.json`.
    std::string scheme_record{};
};

struct Claims {
    claims::Hearing hearing;
    Node record{};  ///< `claims.json`.
    std::string folder{};
};

struct Solution {
    Node document;
    std::vector<std::vector<Plot>> pictures;  ///< For each slot that was asked for.
};

[[nodiscard]] Run run(const ScenarioInput& input, const Options& options = {});
[[nodiscard]] Audit audit(const ScenarioInput& input, const Options& options = {});
[[nodiscard]] Audit audit(const MarketInput& input, const Options& options = {});

inline constexpr int most_settings = 4096;

/// Judges a scenario's claims, and again at `robustness` settings of its uncertain parameters.
[[nodiscard]] Claims judge_claims(const ScenarioInput& input, int robustness, const Options& options = {});

/// A study's tables and records, by their paths within its folder.
using Files = std::map<std::string, std::string>;

[[nodiscard]] Files files_of(const Run& done);
[[nodiscard]] Files files_of(const Audit& found);
[[nodiscard]] Files files_of(const Claims& found);

/// Then removes the figures and counterexamples that they outdate.
void write_files(const Files& files, const RunFolder& folder);

/// Writes the report and its figures into `folder`, and the LaTeX too if the results' `home` has any. Returns warnings.
[[nodiscard]] Names write_pages(const Results& results, const std::string& home, const std::string& folder);

/// Writes them to a folder, with the report if there are results. Unless it may overwrite, it changes no table that
/// is there.
void save(const Files& files, const Results* results, const std::string& path, Overwrite overwrite);

/// The market file of one trial of the first point.
[[nodiscard]] Node sample(const Scenario& scenario, u64 trial, const Options& options = {});
[[nodiscard]] Solution solve(const MarketInput& input, const Options& options = {},
                             const std::vector<int>& drawn_slots = {});

}  // namespace skybid::study
