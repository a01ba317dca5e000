#include "host/cli/stored_run.hpp"

#include <unistd.h>

#include <array>

#include "host/base/format.hpp"
#include "host/cli/console.hpp"
#include "host/engine/execute.hpp"
#include "host/io/input_text.hpp"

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

double trials_in(const Progress& progress) {
    double trials = 0;
    for (const PointProgress& point : progress) {
        trials += static_cast<double>(point.trials());
    }
    return trials;
}

std::string host_name() {
    std::array<char, 256> name{};
    gethostname(name.data(), name.size() - 1);
    return valid_utf8(name.data());
}

}  // namespace

std::string results_path(const Options& options, const std::string& name, const Identity& identity) {
    std::string path = options.out.value_or(fmt::format("results/{}-{}", excerpt(name, 150), identity.short_hash()));
    while (path.size() > 1 && path.ends_with('/')) {
        path.pop_back();
    }
    return path;
}

StoredRun::StoredRun(const Context& context, Task task)
    : context_(context),
      request_(read_hardware(context.options)),
      given_(context),
      job_(given_.scenario, task),
      hardware_(choose_hardware(request_, job_, context.cluster != nullptr ? context.cluster->share : NodeShare())) {
    job_.precision = context.options.precision ? read_precision(*context.options.precision) : 0;
    open_folder();
    // Once a folder has trials.csv it is kept whole. To gain one, it must do its trials again.
    job_.keep_trials = context.options.keep_trials || checkpoint_.trial_log_bytes > 0;
    if (job_.keep_trials && checkpoint_.trial_log_bytes == 0) {
        checkpoint_ = {.identity = checkpoint_.identity};
    }
    if (job_.keep_trials) {
        trial_log_ = std::make_unique<TrialLog>(folder_->file("trials.log"), checkpoint_.trial_log_bytes);
    }
}

void StoredRun::open_folder() {
    const Options& options = context_.options;
    const Identity identity = identify(job_.scenario);
    const auto open = [&](const std::string& path) {
        folder_ = std::make_unique<RunFolder>(path, identity, options.overwrite ? Overwrite::allow : Overwrite::refuse);
        checkpoint_ = folder_->resume(job_);
        return can_continue(job_, checkpoint_.progress);
    };
    const std::string path = results_path(options, given_.name, identity);
    if (open(path)) {
        return;
    }
    const std::string longer =
        fmt::format("{} already holds a longer run, of {}", path, counted(trials_in(checkpoint_.progress), "trial"));
    const std::string beside = fmt::format("{}-{}{}", path, job_.scenario.trials,
                                           job_.precision > 0 ? fmt::format("-{}", job_.precision) : "");
    if (options.out || !open(beside)) {
        reject("{}; ask for at least as much, give --overwrite to replace it, or give another --out", longer);
    }
    warn(fmt::format("{}; this one goes to {}", longer, beside));
}

void StoredRun::save(const Progress& progress, double seconds) {
    checkpoint_.seconds = seconds;
    checkpoint_.trial_log_bytes = trial_log_ ? trial_log_->sync() : 0;
    folder_->save(job_, checkpoint_, progress);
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
        tell(fmt::format("continuing from the {} in {}", counted(earlier_trials, "trial"), folder_->path()));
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
    const SignalScope signals(stop);
    ProgressBar bar(job_.task == Task::run ? "running" : "auditing", "trials", quiet);
    bar.start_from(earlier_trials);
    const Stopwatch watch;
    constexpr double checkpoint_interval_s = 3;
    double next_save = checkpoint_interval_s;
    const auto save_now = [&](const Progress& progress) {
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
        save_now(done.progress);
        trials_ = trials_in(done.progress);
        workers_ = done.workers;
        return std::move(done.progress);
    } catch (const Interrupted&) {
        throw Stopped(
            stop.signal(),
            fmt::format("stopped; finished trials are kept in {}, and the same command continues", folder_->path()));
    }
}

std::string StoredRun::pace() const {
    return fmt::format("{} in {} ({} a second)", counted(trials_, "trial"), format_duration(checkpoint_.seconds),
                       format_count(trials_ / checkpoint_.seconds));
}

Node StoredRun::record(const Names& notes) const {
    Names warnings = given_.data.warnings;
    warnings.insert(warnings.end(), job_.warnings.begin(), job_.warnings.end());
    warnings.insert(warnings.end(), notes.begin(), notes.end());
    Node record =
        Node::Table{{"format", 1},
                    {"version", SKYBID_VERSION},
                    {"command", context_.command_line},
                    {"identity", folder_->identity_node()},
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
    if (given_.data.dataset) {
        record.set("data_summary", given_.data.summary);
        record.set("data_sketch", job_.scenario.model->data_sketch(job_.scenario.setup(0)));
    }
    return record;
}

}  // namespace skybid::cli
