#include "host/cli/stored_run.hpp"

#include <unistd.h>

#include <array>
#include <mutex>
#include <utility>

#include "host/base/format.hpp"
#include "host/cli/console.hpp"
#include "host/engine/execute.hpp"
#include "host/io/input_text.hpp"
#include "host/io/run_record.hpp"

namespace skybid::cli {
namespace {

double read_precision(const std::string& text) {
    const bool in_percent = text.ends_with('%');
    const double share =
        parse_number(trim(std::string_view(text).substr(0, text.size() - (in_percent ? 1 : 0)))).value_or(0) /
        (in_percent ? 100 : 1);
    if (share <= 0 || share >= 1) {
        reject(
            "--precision: {} is not accepted; give the interval's half-width as a share of the mean, above 0 and below "
            "100%, such as 0.5% or 0.005",
            excerpt(text));
    }
    return share;
}

Job make_job(const Scenario& scenario, Task task, const Options& options) {
    Job job(scenario, task);
    job.precision = options.precision ? read_precision(*options.precision) : 0;
    job.keep_trials = options.keep_trials;
    return job;
}

Overwrite read_overwrite(const Options& options) {
    if (!options.overwrite) {
        return Overwrite::refuse;
    }
    const bool requeued = parse_number(environment_variable("SLURM_RESTART_COUNT")).value_or(0) > 0;
    return requeued ? Overwrite::unless_unfinished : Overwrite::allow;
}

std::string host_name() {
    std::array<char, 256> name{};
    gethostname(name.data(), name.size() - 1);
    return valid_utf8(name.data());
}

}  // namespace

FolderRequest request_folder(const Options& options, const std::string& name, const Identity& identity) {
    std::string path = options.out.value_or(fmt::format("results/{}-{}", excerpt(name, 150), identity.short_hash()));
    while (path.size() > 1 && path.ends_with('/')) {
        path.pop_back();
    }
    return {path, options.out.has_value(), read_overwrite(options)};
}

StoredRun::StoredRun(const Context& context, Task task)
    : context_(context),
      request_(read_hardware(context.options)),
      given_(context),
      job_(make_job(given_.scenario, task, context.options)),
      hardware_(choose_hardware(request_, job_, context.cluster != nullptr ? context.cluster->share : NodeShare())),
      chosen_(choose_folder(request_folder(context.options, given_.name, identify(job_.scenario)), job_)),
      kind_(checkpoint_kind(task)) {
    for (const std::string& note : chosen_.notes) {
        warn(note);
    }
    resume();
}

void StoredRun::resume() {
    checkpoint_ = folder().resume(kind_, job_);
    if (checkpoint_.trial_log_bytes > 0) {
        job_.keep_trials = true;  // Once a folder has trials.csv, it is kept whole.
    } else if (job_.keep_trials && trials_in(checkpoint_.progress) > 0) {
        // The trials must be done again. What is finished stands until they are.
        kind_ = CheckpointKind::trials;
        checkpoint_ = folder().resume(kind_, job_);
    } else if (job_.keep_trials) {
        folder().remove(CheckpointKind::trials);  // Its log is about to be written anew.
    }
    if (job_.keep_trials) {
        trial_log_ = std::make_unique<TrialLog>(folder().file("trials.log"), checkpoint_.trial_log_bytes);
    }
}

void StoredRun::write_trials() const {
    if (trial_log_) {
        trial_log_->write_csv(job_, checkpoint_.older_log_parts, folder().file("trials.csv"));
    }
}

void StoredRun::save(const Progress& progress, double seconds) {
    checkpoint_.seconds = seconds;
    checkpoint_.trial_log_bytes = trial_log_ ? trial_log_->sync() : 0;
    folder().save(kind_, checkpoint_, progress);
}

void StoredRun::announce(double earlier_trials) const {
    const Cluster* cluster = context_.cluster;
    const bool quiet = context_.options.quiet;
    if (!quiet) {
        tell(fmt::format("{}: {} of {} on {}{}", job_.scenario.info().name, counted(count_of(job_.points), "point"),
                         counted(static_cast<double>(job_.scenario.trials), "trial"),
                         cluster != nullptr ? fmt::format("{} ranks, the first on ", cluster->size) : "",
                         hardware_.description));
    }
    if (!quiet && earlier_trials > 0) {
        tell(fmt::format("continuing from the {} in {}", counted(earlier_trials, "trial"), folder().path()));
    }
    if (!quiet && kind_ == CheckpointKind::trials) {
        tell(fmt::format("the run in {} kept no trials, so they are done again; it stands until they are",
                         folder().path()));
    }
    for (const std::string& warning : job_.warnings) {
        warn(warning);
    }
    if (cluster != nullptr && !cluster->idle_warning.empty()) {
        warn(cluster->idle_warning);
    }
}

Progress StoredRun::execute() {
    const bool quiet = context_.options.quiet;
    const double earlier_trials = trials_in(checkpoint_.progress);
    const double earlier_seconds = checkpoint_.seconds;
    announce(earlier_trials);

    StopFlag stop;
    std::mutex saving;
    const std::string stopped =
        fmt::format("stopped; finished trials are kept in {}, and the same command continues", folder().path());
    const SignalScope signals(stop, [&] {
        saving.lock();  // Lets a checkpoint that is being written end, and no other begin.
        tell(stopped);
    });
    ProgressBar bar(job_.task == Task::run ? "running" : "auditing", "trials", quiet);
    bar.start_from(earlier_trials);
    const Stopwatch watch;
    constexpr double checkpoint_interval_s = 3;
    double next_save = checkpoint_interval_s;
    const auto save_now = [&](const Progress& progress) {
        const std::lock_guard lock(saving);
        const double start = watch.seconds();
        save(progress, earlier_seconds + start);
        // A large checkpoint is written less often, so that it never costs 1% of the run.
        next_save = watch.seconds() + max(checkpoint_interval_s, 150 * (watch.seconds() - start));
    };
    ExecuteOptions options{
        .start = std::move(checkpoint_.progress), .rescue = save_now, .cluster = context_.cluster, .request = request_};
    options.listener.on_progress = [&](const Progress& progress, double done, double all) {
        bar.update(done, all);
        if (watch.seconds() >= next_save) {
            save_now(progress);
        }
    };
    if (trial_log_) {
        options.listener.on_tally = [&](const Tally& tally) { trial_log_->append(tally); };
    }
    try {
        Execution done = skybid::execute(job_, hardware_, stop, std::move(options));
        const bool was_done_again = std::exchange(kind_, checkpoint_kind(job_.task)) == CheckpointKind::trials;
        save_now(done.progress);
        if (was_done_again) {
            folder().remove(CheckpointKind::trials);
        }
        trials_ = trials_in(done.progress);
        workers_ = done.workers;
        return std::move(done.progress);
    } catch (const Interrupted&) {
        throw Stopped(stop.signal(), stopped);
    }
}

std::string StoredRun::pace() const {
    return fmt::format("{} in {} ({} a second)", counted(trials_, "trial"), format_duration(checkpoint_.seconds),
                       format_count(trials_ / checkpoint_.seconds));
}

Node StoredRun::record(const Progress& progress, const Names& notes) const {
    Names warnings = given_.data.warnings;
    warnings.insert(warnings.end(), job_.warnings.begin(), job_.warnings.end());
    warnings.insert(warnings.end(), notes.begin(), notes.end());
    Node record =
        Node::Table{{"format", 1},
                    {"version", SKYBID_VERSION},
                    {"command", context_.command_line},
                    {"identity", checkpoint_.identity.to_node()},
                    {"revisions", revisions_node(progress)},
                    {"scenario", job_.scenario.to_node()},
                    {"precision", job_.precision > 0 ? Node(job_.precision) : Node()},
                    {"data_files", given_.data.dataset ? given_.data.files : Node::List()},
                    {"backend", hardware_.backend_name()},
                    {"machine", Node::Table{{"host", host_name()},
                                            {"cpu", cpu_name()},
                                            {"hardware", hardware_.description},
                                            {"ranks", context_.cluster != nullptr ? context_.cluster->size : 1},
                                            {"threads", workers_}}},
                    {"seconds", checkpoint_.seconds},
                    {"trials_per_second", trials_ / checkpoint_.seconds},
                    {"warnings", list_of(count_of(warnings), [&](int i) { return valid_utf8(warnings[i]); })}};
    if (job_.precision > 0) {
        record.set("precision_missed", precision_misses_node(job_.scenario, find_precision_misses(job_, progress)));
    }
    if (given_.data.dataset) {
        record.set("data_summary", given_.data.summary);
        record.set("data_sketch", job_.scenario.model->data_sketch(job_.scenario.setup(0)));
    }
    return record;
}

}  // namespace skybid::cli
