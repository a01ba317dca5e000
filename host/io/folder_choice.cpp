#include "host/io/folder_choice.hpp"

#include <algorithm>

#include "host/base/format.hpp"
#include "host/engine/coordinator.hpp"

namespace skybid {
namespace {

constexpr std::string_view longer_run_cure =
    "ask for at least as much, give --overwrite to replace it, or give another --out";

/// Results of the same scenario that must be left as they are.
struct Obstacle {
    std::string why;
    std::string suffix;  ///< Of the folder beside them.
    std::string_view cure = overwrite_cure;
};

void require_same_scenario(const RunFolder& folder, const Identity& stored, const Identity& wanted) {
    if (stored.settings != wanted.settings) {
        reject("{} holds the results of another scenario; {}", folder.path(), overwrite_cure);
    }
    if (stored.data != wanted.data) {
        reject(
            "{} holds results from other data: a data file, or the way it is read, has changed since; restore it, or "
            "{}",
            folder.path(), overwrite_cure);
    }
}

std::string why_schemes_differ(const Identity& stored, const ModelInfo& info) {
    if (stored.own_schemes.empty()) {
        return "the release that made them did not record its code";
    }
    const auto foreign = std::find_if(info.schemes.begin(), info.schemes.end(),
                                      [](const SchemeInfo& scheme) { return scheme.fingerprint.needs_version; });
    return foreign == info.schemes.end() ? "the program, one of its libraries or the scheme's version is not the same"
                                         : "it was edited, or its version is missing or not the same";
}

std::optional<Obstacle> find_other_code(const RunFolder& folder, const Identity& wanted, const ModelInfo& info) {
    for (const Identity& stored : folder.owners()) {
        require_same_scenario(folder, stored, wanted);
        if (stored.own_schemes != wanted.own_schemes) {
            const std::string cause = why_schemes_differ(stored, info);
            return Obstacle{fmt::format("holds results of a scheme of yours that may have changed: {}", cause),
                            "-" + wanted.own_schemes.substr(0, 8)};
        }
        if (stored.revision < info.revision.oldest_sound) {
            return Obstacle{fmt::format("holds trials of revision {} of {}, which was wrong and has been corrected",
                                        stored.revision, info.name),
                            fmt::format("-r{}", info.revision.oldest_sound)};
        }
    }
    return std::nullopt;
}

std::optional<Obstacle> find_longer_run(const RunFolder& folder, const Job& job) {
    // Saved results have no checkpoint, so their run would be done anew.
    if (const u64 saved = folder.saved_trials(job.task); saved > job.scenario.trials) {
        return Obstacle{
            "already holds a longer run, of " + counted(static_cast<double>(saved), "trial") + " for each point",
            fmt::format("-{}", job.scenario.trials), longer_run_cure};
    }
    std::vector kinds{checkpoint_kind(job.task)};
    if (job.keep_trials) {
        kinds.push_back(CheckpointKind::trials);
    }
    for (const CheckpointKind kind : kinds) {
        if (const Progress progress = folder.resume(kind, job).progress; !can_continue(job, progress)) {
            const std::string precision = job.precision > 0 ? fmt::format("-{}", job.precision) : "";
            return Obstacle{"already holds a longer run, of " + counted(progress.trials(), "trial"),
                            fmt::format("-{}{}", job.scenario.trials, precision), longer_run_cure};
        }
    }
    return std::nullopt;
}

std::optional<Obstacle> find_obstacle(const RunFolder& folder, const Identity& identity, const Job& job) {
    if (std::optional<Obstacle> obstacle = find_other_code(folder, identity, job.scenario.info())) {
        return obstacle;
    }
    return find_longer_run(folder, job);
}

bool holds_unfinished(const RunFolder& folder, const Identity& identity, const Job& job) {
    try {
        if (find_obstacle(folder, identity, job)) {
            return false;
        }
        const Checkpoint checkpoint = folder.resume(checkpoint_kind(job.task), job);
        return checkpoint.progress.trials() > 0 && !folder.has_record_of(job.task, checkpoint);
    } catch (const InputError&) {
        return false;  // Another scenario's results or damaged ones, which are what --overwrite is for.
    }
}

template <class FindObstacle>
ChosenFolder find_free_folder(const FolderRequest& request, RunFolder folder, FindObstacle find) {
    Names notes;
    while (const std::optional<Obstacle> obstacle = find(folder)) {
        const std::string path = folder.path();
        if (request.is_named || path.ends_with(obstacle->suffix)) {
            reject("{} {}; {}", path, obstacle->why, obstacle->cure);
        }
        notes.push_back(fmt::format("{0} {1}; this one goes to {0}{2}", path, obstacle->why, obstacle->suffix));
        folder = RunFolder(path + obstacle->suffix);
    }
    Workplace workplace = Workplace::in_place(folder, notes);
    return {std::move(workplace), notes};
}

}  // namespace

ChosenFolder choose_folder(const FolderRequest& request, const Job& job) {
    const Identity identity = identify(job.scenario);
    const RunFolder folder(request.path);
    const std::string asked = fmt::format("{} {} {} {} {}", job.task == Task::run ? "run" : "audit", identity.settings,
                                          identity.data, job.scenario.trials, job.precision);
    const auto find = [&](const RunFolder& tried) { return find_obstacle(tried, identity, job); };
    if (request.overwrite == Overwrite::allow) {
        return {Workplace::afresh(folder, asked), {}};
    }
    std::optional<Workplace> draft = Workplace::find_draft(folder, asked);
    if (draft && find(draft->folder())) {
        draft.reset();
    }
    if (request.overwrite == Overwrite::refuse) {
        return draft ? ChosenFolder{*draft, {}} : find_free_folder(request, folder, find);
    }
    if (!draft && !holds_unfinished(folder, identity, job)) {
        return {Workplace::afresh(folder, asked), {}};
    }
    Names notes{fmt::format("this job was requeued, so its unfinished run in {} continues in spite of --overwrite",
                            request.path)};
    Workplace workplace = draft ? *draft : Workplace::in_place(folder, notes);
    return {std::move(workplace), notes};
}

ChosenFolder choose_folder(const FolderRequest& request, const Identity& identity, const ModelInfo& info) {
    const RunFolder folder(request.path);
    if (request.overwrite != Overwrite::refuse) {
        return {Workplace::afresh(folder, "one market"), {}};
    }
    return find_free_folder(request, folder,
                            [&](const RunFolder& tried) { return find_other_code(tried, identity, info); });
}

}  // namespace skybid
