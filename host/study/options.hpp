#pragma once

#include <mutex>

#include "host/engine/cluster.hpp"
#include "host/io/folder_choice.hpp"

namespace skybid::study {

/// Hears how a study goes. Its calls come one at a time, but not always from the caller's thread.
class Observer {
  public:
    virtual ~Observer() = default;

    virtual void note(const std::string& /*line*/) {}
    virtual void warning(const std::string& /*line*/) {}

    /// Trials begin, and go on from so many in this folder. It is empty for a study without one.
    virtual void began(const std::string& /*folder*/, double /*earlier_trials*/, bool /*can_continue*/) {}
    virtual void progressed(double /*trials_done*/, double /*trials_in_all*/) {}
    virtual void ended() {}
};

/// A results folder, in which a study keeps checkpoints, tables and a report, and from which it continues.
struct Storage {
    std::optional<std::string> path;  ///< Or else results/<name>-<hash>.
    Overwrite overwrite = Overwrite::refuse;
    std::mutex* saving = nullptr;  ///< Held while a checkpoint is written, for a caller that may end the process.
    bool may_move = false;         ///< To a folder beside `path`, if that holds results which cannot be continued.
};

struct Options {
    HardwareRequest hardware;
    double precision = 0;  ///< See `Job`.
    bool keep_trials = false;
    std::optional<Storage> storage;
    std::string command;  ///< What repeats the study, for its record.
    Cluster* cluster = nullptr;
    Observer* observer = nullptr;
    StopFlag* stop = nullptr;  ///< Makes the study throw `Interrupted`. A run or an audit that fails raises it too.

    void tell(void (Observer::*as)(const std::string&), const Names& lines) const {
        for (const std::string& line : lines) {
            if (observer != nullptr) {
                (observer->*as)(line);
            }
        }
    }
};

}  // namespace skybid::study
