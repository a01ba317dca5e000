#include "host/study/attempt.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "host/base/format.hpp"
#include "host/base/output_file.hpp"
#include "host/data/dataset.hpp"
#include "host/engine/execute.hpp"
#include "host/engine/migration.hpp"
#include "kernels/core/stopwatch.hpp"

namespace skybid::study {
namespace {

/// A line for each kind of rank, in the order of their first ranks.
Names describe_ranks(const Names& kinds) {
    Names lines;
    for (int rank = 0; rank < count_of(kinds); ++rank) {
        if (find_name(kinds, kinds[rank]) == rank) {
            const auto others = std::count(kinds.begin(), kinds.end(), kinds[rank]) - 1;
            lines.push_back(
                fmt::format("rank {}{}: {}", rank, others > 0 ? fmt::format(" and {} more", others) : "", kinds[rank]));
        }
    }
    return lines;
}

Names notes_on_misread_run(const Storage& storage, const std::string& name, const Scenario& scenario,
                           const std::string& path) {
    if (!scenario.dataset || scenario.dataset->misread_hash.empty() || storage.path) {
        return {};
    }
    Identity earlier = identify(scenario);
    earlier.data = scenario.dataset->misread_hash;
    const std::string earlier_path = request_folder(storage, name, earlier).path;
    if (std::error_code unreadable; !std::filesystem::exists(earlier_path, unreadable)) {
        return {};
    }
    return {fmt::format(
        "{} holds results of a release that read this data otherwise, and is left as it is; this run goes to {}",
        earlier_path, path)};
}

}  // namespace

FolderRequest request_folder(const Storage& storage, const std::string& name, const Identity& identity) {
    std::string path = storage.path.value_or(fmt::format("results/{}-{}", excerpt(name, 150), identity.short_hash()));
    while (path.size() > 1 && path.ends_with('/')) {
        path.pop_back();
    }
    return {path, storage.path && !storage.may_move, storage.overwrite};
}

Attempt::Attempt(const ScenarioInput& input, Task task, const Options& options)
    : input_(input),
      options_(options),
      job_(input.scenario, task, options.stop),
      schemes_(job_.scenario),
      kind_(checkpoint_kind(task)) {
    job_.precision = options.precision > 0 || task == Task::audit ? options.precision : input.precision;
    job_.keep_trials = options.keep_trials;
    hardware_ =
        choose_hardware(options.hardware, job_, options.cluster != nullptr ? options.cluster->share : NodeShare());
    if (!options.storage) {
        checkpoint_ = blank_checkpoint(job_);
        if (job_.keep_trials) {
            trial_log_ = std::make_unique<TrialLog>();
        }
        return;
    }
    ChosenFolder chosen = choose_folder(request_folder(*options.storage, input.name, identify(job_.scenario)), job_);
    options.tell(&Observer::warning, chosen.notes);
    options.tell(&Observer::warning,
                 notes_on_misread_run(*options.storage, input.name, job_.scenario, chosen.workplace.path()));
    folder_ = &workplace_.emplace(std::move(chosen.workplace)).folder();
    schemes_ = std::move(chosen.schemes);
    saving_ = options.storage->saving;
    resume();
}

void Attempt::resume() {
    checkpoint_ = folder_->resume(kind_, job_);
    // Once a folder has trials.csv, it is kept whole.
    job_.keep_trials |= job_.task == Task::run && std::filesystem::exists(folder_->file("trials.csv"));
    if (checkpoint_.trial_log_bytes > 0) {
        job_.keep_trials = true;
    } else if (job_.keep_trials && checkpoint_.progress.trials() > 0) {
        // The trials must be done again. What is finished stands until they are.
        kind_ = CheckpointKind::trials;
        checkpoint_ = folder_->resume(kind_, job_);
    } else if (job_.keep_trials) {
        folder_->remove(CheckpointKind::trials);  // Its log is about to be written anew.
    }
    checkpoint_.identity.own_schemes = schemes_.own_schemes;
    schemes_.write(folder_->path());
    shelves_ = std::make_shared<ShelfFiles>(folder_->path(), job_, checkpoint_.shelves);
    checkpoint_.progress.shelves = shelves_;
    // Damage shows now, and not after hours of work.
    for (int point = 0; point < checkpoint_.progress.size(); ++point) {
        check_stop(options_.stop);
        static_cast<void>(checkpoint_.progress.totals(point));
    }
    if (job_.keep_trials) {
        trial_log_ = std::make_unique<TrialLog>(folder_->file("trials.log"), checkpoint_.trial_log_bytes);
    }
}

void Attempt::write_trials() const {
    if (trial_log_) {
        OutputFile file(folder_->file("trials.csv"));
        trial_log_->write_csv(job_, checkpoint_.older_log_parts, [&](std::string_view line) {
            check_stop(options_.stop);
            file.write(line);
        });
        file.commit();
    }
}

std::string Attempt::trials_csv() const {
    std::string text;
    if (trial_log_) {
        trial_log_->write_csv(job_, checkpoint_.older_log_parts, [&](std::string_view line) {
            check_stop(options_.stop);
            text += line;
        });
    }
    return text;
}

void Attempt::for_each_trial(const std::function<void(const TrialLog::Line&)>& visit) const {
    if (trial_log_) {
        trial_log_->for_each_line(job_, checkpoint_.older_log_parts, visit);
    }
}

void Attempt::save(const Progress& progress, double seconds) {
    checkpoint_.seconds = seconds;
    if (folder_ != nullptr) {
        const auto lock = saving_ != nullptr ? std::unique_lock(*saving_) : std::unique_lock<std::mutex>();
        checkpoint_.trial_log_bytes = trial_log_ ? trial_log_->sync() : 0;
        checkpoint_.shelves = shelves_->sync(progress);
        folder_->save(kind_, checkpoint_, progress);
    }
}

void Attempt::announce(double earlier_trials) const {
    const Cluster* cluster = options_.cluster;
    Names notes{fmt::format("{}: {} of {} on {}{}", job_.scenario.info().name, counted(count_of(job_.points), "point"),
                            counted(static_cast<double>(job_.scenario.trials), "trial"),
                            cluster != nullptr ? fmt::format("{} ranks, the first on ", cluster->size) : "",
                            hardware_.description)};
    if (earlier_trials > 0) {
        notes.push_back(fmt::format("continuing from the {} in {}", counted(earlier_trials, "trial"), path()));
    }
    for (const std::string& scheme : folder_ != nullptr ? unversioned_schemes(job_.scenario) : Names()) {
        notes.push_back(fmt::format("{} gives no version, so this run cannot be continued", scheme));
    }
    if (kind_ == CheckpointKind::trials) {
        notes.push_back(
            fmt::format("the run in {} kept no trials, so they are done again; it stands until they are", path()));
    }
    options_.tell(&Observer::note, notes);
    options_.tell(&Observer::warning, job_.warnings);
    if (cluster != nullptr && !cluster->idle_warning.empty()) {
        options_.tell(&Observer::warning, {cluster->idle_warning});
    }
}

void Attempt::record_schemes() {
    schemes_.note_changes(job_.scenario);
    if (folder_ != nullptr) {
        schemes_.write(folder_->path());
    }
}

Progress Attempt::execute() {
    std::optional<Progress> progress;
    try {
        progress = run_trials();
    } catch (...) {
        record_schemes();  // For the attempt that goes on from here.
        throw;
    }
    record_schemes();
    return std::move(*progress);
}

Progress Attempt::run_trials() {
    Observer nobody;
    Observer& observer = options_.observer != nullptr ? *options_.observer : nobody;
    StopFlag own_stop;
    const double earlier_seconds = checkpoint_.seconds;
    announce(checkpoint_.progress.trials());
    observer.began(path(), checkpoint_.progress.trials(), unversioned_schemes(job_.scenario).empty());

    const Stopwatch watch;
    constexpr double checkpoint_interval_s = 3;
    double next_save = checkpoint_interval_s;
    const auto save_now = [&](const Progress& progress) {
        const double start = watch.seconds();
        save(progress, earlier_seconds + start);
        // A large checkpoint is written less often, so that it never costs 1% of the run.
        next_save = watch.seconds() + max(checkpoint_interval_s, 150 * (watch.seconds() - start));
    };
    ExecuteOptions options{.start = std::move(checkpoint_.progress),
                           .rescue = save_now,
                           .cluster = options_.cluster,
                           .request = options_.hardware};
    options.listener.on_progress = [&](const Progress& progress, double done, double all) {
        observer.progressed(done, all);
        if (watch.seconds() >= next_save) {
            save_now(progress);
        }
    };
    options.on_ranks = [&](const Names& kinds) {
        rank_kinds_ = describe_ranks(kinds);
        if (rank_kinds_.size() > 1) {
            options_.tell(&Observer::note, rank_kinds_);
        }
    };
    if (trial_log_) {
        options.listener.on_tally = [&](const Tally& tally) { trial_log_->append(tally); };
    }
    Execution done =
        skybid::execute(job_, hardware_, options_.stop != nullptr ? *options_.stop : own_stop, std::move(options));
    const bool was_done_again = std::exchange(kind_, checkpoint_kind(job_.task)) == CheckpointKind::trials;
    save_now(done.progress);
    if (was_done_again) {
        folder_->remove(CheckpointKind::trials);
    }
    if (folder_ != nullptr) {
        folder_->tidy_shelves();
    }
    threads_ = done.threads;
    effort_ = done.effort;
    observer.ended();
    return std::move(done.progress);
}

std::optional<double> Attempt::holding_host_share() const {
    // A smaller share may hide behind the kernels of the other stream.
    if (hardware_.devices.front().is_gpu() && effort_.host_share() > 0.75) {
        return effort_.host_share();
    }
    return std::nullopt;
}

}  // namespace skybid::study
