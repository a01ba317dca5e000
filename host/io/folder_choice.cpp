#include "host/io/folder_choice.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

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

/// Empty if they are the same.
std::string why_schemes_differ(const RunFolder& folder, const Identity& stored, const Identity& wanted,
                               const Scenario& scenario) {
    if (stored.own_schemes == wanted.own_schemes) {
        return "";
    }
    if (stored.own_schemes.empty()) {
        return "the release that made them did not record its code";
    }
    if (const std::optional<SchemeRecord> record = SchemeRecord::read(folder.path(), stored.own_schemes)) {
        const SchemeRecord now(scenario);
        const Names edits = record->compare(now).edited;
        if (!edits.empty() && unversioned_schemes(scenario).empty()) {
            return fmt::format("it was edited, in {}", excerpt(join(edits), 200));
        }
        if (edits.empty() && record->has_versions_of(now)) {
            return "";
        }
    } else if (stored.own_schemes == hash_own_schemes_without_parts(scenario)) {
        return "";
    }
    const std::vector<SchemeInfo>& schemes = scenario.info().schemes;
    const bool is_foreign = std::any_of(schemes.begin(), schemes.end(),
                                        [](const SchemeInfo& scheme) { return scheme.fingerprint.needs_version; });
    return is_foreign ? "it was edited, or its version is missing or not the same"
                      : "the program, one of its libraries or the scheme's version is not the same";
}

/// Of the folder beside this one for schemes as they are now, which release 0.2.0 may have begun.
std::string suffix_for_schemes(const RunFolder& folder, const Identity& wanted, const Scenario& scenario) {
    const std::string older = "-" + hash_own_schemes_without_parts(scenario).substr(0, 8);
    return std::filesystem::exists(folder.path() + older) ? older : "-" + wanted.own_schemes.substr(0, 8);
}

std::optional<Obstacle> find_other_code(const RunFolder& folder, const Identity& wanted, const Scenario& scenario) {
    const ModelInfo& info = scenario.info();
    for (const Identity& stored : folder.owners()) {
        require_same_scenario(folder, stored, wanted);
        if (const std::string cause = why_schemes_differ(folder, stored, wanted, scenario); !cause.empty()) {
            return Obstacle{fmt::format("holds results of a scheme of yours that may have changed: {}", cause),
                            suffix_for_schemes(folder, wanted, scenario)};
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
    if (std::optional<Obstacle> obstacle = find_other_code(folder, identity, job.scenario)) {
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

/// With the record of the schemes under which its results began.
ChosenFolder settle(Workplace workplace, const Scenario& scenario, Names notes = {}) {
    SchemeRecord schemes(scenario);
    if (const std::vector<Identity> owners = workplace.folder().owners(); !owners.empty()) {
        const std::string& stored = owners[0].own_schemes;
        if (const std::optional<SchemeRecord> record = SchemeRecord::read(workplace.folder().path(), stored)) {
            if (const Names unchecked = record->compare(schemes).unchecked; !unchecked.empty()) {
                notes.push_back(
                    fmt::format("{} is not as it was, but changes as the scheme runs, so the stored trials are used; "
                                "if you edited it, change the scheme's version",
                                excerpt(join(unchecked), 200)));
            }
            schemes = *record;
        } else if (std::exchange(schemes.own_schemes, stored) != stored) {
            notes.push_back(fmt::format(
                "{} is from release 0.2.0, which knew a scheme only by its version and its own function; if its "
                "command, or anything that it uses, has changed since, give --overwrite",
                workplace.path()));
        }
    }
    for (const int scheme : scenario.schemes) {
        if (const SchemeInfo& info = scenario.info().schemes[scheme]; !info.fingerprint.unhashed.empty()) {
            notes.push_back(
                fmt::format("the scheme {} uses {}, which cannot be hashed; change its version whenever that changes",
                            info.name, excerpt(join(info.fingerprint.unhashed), 300)));
        }
    }
    return {std::move(workplace), std::move(notes), std::move(schemes)};
}

template <class FindObstacle>
ChosenFolder find_free_folder(const FolderRequest& request, RunFolder folder, const Scenario& scenario,
                              FindObstacle find) {
    Names notes;
    while (const std::optional<Obstacle> obstacle = find(folder)) {
        const std::string path = folder.path();
        if (request.is_named || path.ends_with(obstacle->suffix)) {
            reject("{} {}; {}", path, obstacle->why, obstacle->cure);
        }
        notes.push_back(fmt::format("{0} {1}; this one goes to {0}{2}", path, obstacle->why, obstacle->suffix));
        folder = RunFolder(path + obstacle->suffix);
    }
    const Workplace workplace = Workplace::in_place(folder, notes);
    return settle(workplace, scenario, notes);
}

}  // namespace

ChosenFolder choose_folder(const FolderRequest& request, const Job& job) {
    const Scenario& scenario = job.scenario;
    const Identity identity = identify(scenario);
    const RunFolder folder(request.path);
    const std::string asked = fmt::format("{} {} {} {} {}", job.task == Task::run ? "run" : "audit", identity.settings,
                                          identity.data, scenario.trials, job.precision);
    const auto find = [&](const RunFolder& tried) { return find_obstacle(tried, identity, job); };
    if (request.overwrite == Overwrite::allow) {
        return settle(Workplace::afresh(folder, asked), scenario);
    }
    std::optional<Workplace> draft = Workplace::find_draft(folder, asked);
    if (draft && find(draft->folder())) {
        draft.reset();
    }
    if (request.overwrite == Overwrite::refuse) {
        return draft ? settle(*draft, scenario) : find_free_folder(request, folder, scenario, find);
    }
    if (!draft && !holds_unfinished(folder, identity, job)) {
        return settle(Workplace::afresh(folder, asked), scenario);
    }
    Names notes{fmt::format("this job was requeued, so its unfinished run in {} continues in spite of --overwrite",
                            request.path)};
    const Workplace workplace = draft ? *draft : Workplace::in_place(folder, notes);
    return settle(workplace, scenario, notes);
}

ChosenFolder choose_folder(const FolderRequest& request, const Identity& identity, const Scenario& scenario) {
    const RunFolder folder(request.path);
    if (request.overwrite != Overwrite::refuse) {
        return settle(Workplace::afresh(folder, "one market"), scenario);
    }
    return find_free_folder(request, folder, scenario,
                            [&](const RunFolder& tried) { return find_other_code(tried, identity, scenario); });
}

}  // namespace skybid
