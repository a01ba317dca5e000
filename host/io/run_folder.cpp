#include "host/io/run_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <optional>

#include "host/base/output_file.hpp"
#include "host/io/input_bytes.hpp"
#include "host/io/scenario_file.hpp"

namespace skybid {
namespace {

namespace fs = std::filesystem;

constexpr const char* cure = "give --overwrite to start again there, or another --out";

const char* checkpoint_name(Task task) { return task == Task::run ? "run.checkpoint" : "audit.checkpoint"; }

std::shared_ptr<int> lock_folder(const std::string& path) {
    make_folder(path);
    const std::string lock_path = path + "/.lock";
    std::shared_ptr<int> lock(new int(open(lock_path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)),
                              [](const int* descriptor) {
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

}  // namespace

void remove_marked_files(const std::string& folder, std::string_view ending, std::string_view mark,
                         const Names& spared) {
    std::error_code absent;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, absent)) {
        std::string start(400, '\0');
        if (entry.path().extension() == ending &&
            std::ifstream(entry.path()).read(start.data(), count_of(start)).gcount() > 0 &&
            start.find(mark) != std::string::npos && find_name(spared, entry.path().string()) == none) {
            fs::remove(entry.path());
        }
    }
}

RunFolder::RunFolder(std::string path, const Identity& identity, Overwrite overwrite)
    : path_(std::move(path)), identity_(identity), lock_(lock_folder(path_)) {
    overwrite == Overwrite::allow ? remove_results() : check_owner();
}

void RunFolder::remove_results() const {
    // The files that tell whose the rest are go last, in case this is interrupted.
    remove_marked_files(file("figures"), ".svg", figure_mark);
    remove_marked_files(file("counterexamples"), ".json", counterexample_mark);
    for (const char* name : {"summary.csv", "comparisons.csv", "series.csv", "trials.csv", "audit.csv", "report.html",
                             "run.checkpoint", "audit.checkpoint", "trials.log", "run.json", "audit.json"}) {
        fs::remove(file(name));
    }
}

void RunFolder::require_same(const Identity& stored) const {
    if (stored.settings != identity_.settings) {
        reject("{} holds the results of another scenario; {}", path_, cure);
    }
    if (stored.data != identity_.data) {
        reject(
            "{} holds results from other data: a data file, or the way it is read, has changed since; restore it, or "
            "{}",
            path_, cure);
    }
}

void RunFolder::check_owner() const {
    bool identified = false;
    for (const Task task : {Task::run, Task::audit}) {
        const std::string record = file(task == Task::run ? "run.json" : "audit.json");
        if (const std::optional<Checkpoint> checkpoint = read_checkpoint(task)) {
            require_same(checkpoint->identity);
            identified = true;
        } else if (fs::exists(record)) {
            Identity stored;
            try {
                const Document document = read_json_file(record);
                const Field identity = Field(document)["identity"];
                stored = {identity["settings"].text(), identity["data"].text()};
            } catch (const InputError& error) {
                reject("cannot tell whose results {} holds ({}); {}", path_, error.what(), cure);
            }
            require_same(stored);
            identified = true;
        }
    }
    for (const char* name :
         {"summary.csv", "comparisons.csv", "series.csv", "trials.csv", "audit.csv", "report.html"}) {
        if (!identified && fs::exists(file(name))) {
            reject("{} holds a {} from an unknown scenario; {}", path_, name, cure);
        }
    }
}

std::optional<Checkpoint> RunFolder::read_checkpoint(Task task) const {
    const std::string path = file(checkpoint_name(task));
    try {
        return fs::exists(path) ? std::optional(decode_checkpoint(read_bytes(path, ~u64{0}))) : std::nullopt;
    } catch (const InputError& error) {
        reject("cannot continue from {}: {}; {}", path, error.what(), cure);
    }
}

Checkpoint RunFolder::resume(const Job& job) const {
    std::optional<Checkpoint> checkpoint = read_checkpoint(job.task);
    if (!checkpoint) {
        return {.identity = identity_};
    }
    try {
        check_fits(*checkpoint, job);
    } catch (const InputError& error) {
        reject("cannot continue from {}: {}; {}", file(checkpoint_name(job.task)), error.what(), cure);
    }
    return std::move(*checkpoint);
}

void RunFolder::save(const Job& job, const Checkpoint& header, const Progress& progress) const {
    write_file(file(checkpoint_name(job.task)), encode_checkpoint(header, progress));
}

Node RunFolder::identity_node() const {
    return Node::Table{{"settings", identity_.settings}, {"data", identity_.data}};
}

}  // namespace skybid
