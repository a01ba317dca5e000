#pragma once

#include "host/engine/scenario.hpp"

namespace skybid {

/// Tells whose results a folder holds. It leaves out the trial count, precision and hardware, which a run may change.
struct Identity {
    std::string settings;     ///< A hash of model, parameters, sweep, schemes and seed.
    std::string data;         ///< A hash of the data files and how they are read; empty with none.
    std::string own_schemes;  ///< A hash of the fingerprints of the user's schemes; empty with none.
    u32 revision = 1;         ///< The model's, when the first trial was made.

    /// For the folder's name.
    [[nodiscard]] std::string short_hash() const;

    /// As `run.json` and `audit.json` hold it.
    [[nodiscard]] Node to_node() const;

    static void fields(auto& self, auto& archive) {
        archive(self.settings, self.data, self.own_schemes, self.revision);
    }
};

[[nodiscard]] Identity identify(const Scenario& scenario);

/// As release 0.2.0 hashed them.
[[nodiscard]] std::string hash_own_schemes_without_parts(const Scenario& scenario);

/// Those of the user's schemes that nothing can tell to be the same in a later run.
[[nodiscard]] Names unversioned_schemes(const Scenario& scenario);

[[nodiscard]] Identity read_identity(const Field& table);

}  // namespace skybid
