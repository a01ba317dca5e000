#pragma once

#include "host/io/scheme_record.hpp"
#include "host/io/workplace.hpp"

namespace skybid {

enum class Overwrite {
    refuse,
    allow,
    unless_unfinished  ///< For a job that was requeued, whose first attempt has already started afresh.
};

struct FolderRequest {
    std::string path;
    bool is_named = false;  ///< By the user, so that no other folder will do.
    Overwrite overwrite = Overwrite::refuse;
};

struct ChosenFolder {
    Workplace workplace;
    Names notes;  ///< Why it is not the folder, or not the fresh start, that was asked for; and what it cannot check.
    SchemeRecord schemes;  ///< What its results know the user's schemes by.
};

/// Where a job may add its trials. Results that it must neither mix with nor replace send it to a folder beside them,
/// or are an error if their folder was named.
[[nodiscard]] ChosenFolder choose_folder(const FolderRequest& request, const Job& job);

/// Likewise for work that has no checkpoint.
[[nodiscard]] ChosenFolder choose_folder(const FolderRequest& request, const Identity& identity,
                                         const Scenario& scenario);

}  // namespace skybid
