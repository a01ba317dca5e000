#include "host/io/run_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>

#include "host/base/output_file.hpp"
#include "host/engine/migration.hpp"
#include "host/io/input_bytes.hpp"
#include "host/io/scenario_file.hpp"
#include "host/io/scheme_record.hpp"
#include "host/io/shelf_files.hpp"

namespace skybid {
namespace {

namespace fs = std::filesystem;

constexpr std::array checkpoint_kinds{CheckpointKind::trials, CheckpointKind::run, CheckpointKind::audit};
constexpr std::array result_files{"summary.csv", "comparisons.csv", "series.csv",  "trials.csv",
                                  "audit.csv",   "claims.csv",      "report.html", "audit.html"};

constexpr std::array record_files{"run.json", "audit.json", "claims.json"};
constexpr std::array latex_endings{".tex", ".dat", ".bib"};

std::shared_ptr<int> lock_folder(const std::string& path) {
    make_folder(path);
    const std::string lock_path = path + "/.lock";
    std::shared_ptr<int> lock(new int(open(lock_path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)),
                              [](const int* descriptor) {
                                  flock(*descriptor, LOCK_UN);  // A forked worker may hold a copy of it.
                                  close(*descriptor);
                                  delete descriptor;
                              });
    if (*lock < 0) {
        fail_on_file("create", lock_path);
    }
    // Any other failure means a file system without locks, as some clusters have; the run goes on unguarded.
    if (flock(*lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        reject("another skybid is running in {}; wait for it, or give another --out", path);
    }
    return lock;
}

Names find_marked_files(const std::string& folder, std::string_view ending, std::string_view mark) {
    Names paths;
    std::error_code absent;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, absent)) {
        std::string start(400, '\0');
        if (entry.path().extension() == ending &&
            std::ifstream(entry.path()).read(start.data(), count_of(start)).gcount() > 0 &&
            start.find(mark) != std::string::npos) {
            paths.push_back(entry.path());
        }
    }
    return paths;
}

/// The folders in which claims keep their runs and audits.
Names find_experiments(const std::string& folder) {
    Names paths;
    std::error_code absent;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder + "/experiments", absent)) {
        const auto has = [&](const char* name) { return fs::exists(entry.path() / name, absent); };
        const bool has_record = std::any_of(record_files.begin(), record_files.end(), has);
        if (!has_record && (has("run.checkpoint") || has("audit.checkpoint"))) {
            paths.push_back(entry.path());
        }
    }
    return paths;
}

}  // namespace

void remove_marked_files(const std::string& folder, std::string_view ending, std::string_view mark,
                         const Names& spared) {
    for (const std::string& path : find_marked_files(folder, ending, mark)) {
        if (find_name(spared, path) == none) {
            fs::remove(path);
        }
    }
}

bool has_latex_files(const std::string& folder) {
    return std::any_of(latex_endings.begin(), latex_endings.end(),
                       [&](const char* ending) { return !find_marked_files(folder, ending, latex_mark).empty(); });
}

void remove_latex_files(const std::string& folder, const Names& spared) {
    for (const char* ending : latex_endings) {
        remove_marked_files(folder, ending, latex_mark, spared);
    }
}

RunFolder::RunFolder(std::string path) : path_(std::move(path)), lock_(lock_folder(path_)) {}

std::string RunFolder::record_file(Task task) const { return file(task == Task::run ? "run.json" : "audit.json"); }

std::string RunFolder::checkpoint_file(CheckpointKind kind) const {
    switch (kind) {
        case CheckpointKind::run: return file("run.checkpoint");
        case CheckpointKind::audit: return file("audit.checkpoint");
        case CheckpointKind::trials: break;
    }
    return file("trials.checkpoint");
}

RunFolder RunFolder::subfolder(std::string_view name) const {
    make_folder(file(name));
    return {file(name), lock_};
}

bool RunFolder::holds_results() const {
    const auto has = [&](const char* name) { return fs::exists(file(name)); };
    return std::any_of(result_files.begin(), result_files.end(), has) ||
           std::any_of(record_files.begin(), record_files.end(), has) ||
           std::any_of(checkpoint_kinds.begin(), checkpoint_kinds.end(),
                       [&](CheckpointKind kind) { return fs::exists(checkpoint_file(kind)); }) ||
           !find_experiments(path_).empty();
}

void RunFolder::remove_results() const {  // NOLINT(misc-no-recursion): an experiment has none of its own
    for (const std::string& experiment : find_experiments(path_)) {
        RunFolder(experiment, lock_).remove_results();
        fs::remove(experiment + "/.lock");
        rmdir(experiment.c_str());  // Only if that has left it empty.
    }
    remove_marked_files(file("figures"), ".svg", figure_mark);
    remove_latex_files(file("latex"));
    remove_marked_files(file("counterexamples"), ".json", counterexample_mark);
    for (const char* name : result_files) {
        fs::remove(file(name));
    }
    // The files that tell whose the rest are go last, in case this is interrupted.
    for (const CheckpointKind kind : checkpoint_kinds) {
        remove(kind);
    }
    ShelfFiles::remove(path_);
    fs::remove(file("trials.log"));
    fs::remove(file(SchemeRecord::file_name));
    for (const char* name : record_files) {
        fs::remove(file(name));
    }
}

Identity RunFolder::read_owner(const std::string& record) const {
    try {
        const Document document = read_json_file(record);
        return read_identity(Field(document)["identity"]);
    } catch (const InputError& error) {
        reject("cannot tell whose results {} holds ({}); {}", path_, error.what(), overwrite_cure);
    }
}

std::vector<Identity> RunFolder::owners() const {
    std::vector<Identity> found;
    for (const Task task : {Task::run, Task::audit}) {
        if (const std::optional<Checkpoint> checkpoint = read_checkpoint(checkpoint_kind(task))) {
            found.push_back(checkpoint->identity);
        } else if (fs::exists(record_file(task))) {
            found.push_back(read_owner(record_file(task)));
        }
    }
    if (const std::optional<Checkpoint> checkpoint = read_checkpoint(CheckpointKind::trials)) {
        found.push_back(checkpoint->identity);
    }
    for (const char* name : result_files) {
        if (found.empty() && fs::exists(file(name))) {
            reject("{} holds a {} from an unknown scenario; {}", path_, name, overwrite_cure);
        }
    }
    return found;
}

std::optional<Checkpoint> RunFolder::read_checkpoint(CheckpointKind kind) const {
    const std::string path = checkpoint_file(kind);
    if (!fs::exists(path)) {
        return std::nullopt;
    }
    try {
        return decode_checkpoint(read_bytes(path, ~u64{0}));
    } catch (const InputError& error) {
        reject("cannot continue from {}: {}; {}", path, error.what(), overwrite_cure);
    }
}

Checkpoint RunFolder::resume(CheckpointKind kind, const Job& job) const {
    std::optional<Checkpoint> checkpoint = read_checkpoint(kind);
    if (!checkpoint) {
        return blank_checkpoint(job);
    }
    try {
        return migrate(std::move(*checkpoint), job);
    } catch (const InputError& error) {
        reject("cannot continue from {}: {}; {}", checkpoint_file(kind), error.what(), overwrite_cure);
    }
}

void RunFolder::save(CheckpointKind kind, const Checkpoint& header, const Progress& progress) const {
    write_file(checkpoint_file(kind), encode_checkpoint(header, progress));
}

void RunFolder::remove(CheckpointKind kind) const { fs::remove(checkpoint_file(kind)); }

void RunFolder::tidy_shelves() const {
    std::vector<ShelfLabel> used;
    for (const CheckpointKind kind : checkpoint_kinds) {
        if (const std::optional<Checkpoint> checkpoint = read_checkpoint(kind)) {
            used.insert(used.end(), checkpoint->shelves.begin(), checkpoint->shelves.end());
        }
    }
    ShelfFiles::remove(path_, used);
}

u64 RunFolder::saved_trials(Task task) const {
    if (fs::exists(checkpoint_file(checkpoint_kind(task))) || !fs::exists(record_file(task))) {
        return 0;
    }
    const Document record = read_json_file(record_file(task));
    const auto scenario = Field(record).find("scenario");
    return scenario ? (*scenario)["trials"].integer({0, max_trials}) : 0;
}

bool RunFolder::has_record_of(Task task, const Checkpoint& checkpoint) const {
    if (!fs::exists(record_file(task))) {
        return false;
    }
    // A record copies the seconds of the last checkpoint, and every later attempt adds to them.
    const Document record = read_json_file(record_file(task));
    const Node* seconds = record.root.find("seconds");
    return seconds != nullptr && *seconds == Node(checkpoint.seconds);
}

}  // namespace skybid
