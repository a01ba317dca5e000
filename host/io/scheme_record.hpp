#pragma once

#include <optional>

#include "host/engine/identity.hpp"

namespace skybid {

/// `schemes.json`: what the user's schemes were made of when a folder's first trial ran, and which of those parts they
/// change themselves. A hash of the whole could not tell a counter from an edit.
class SchemeRecord {
  public:
    static constexpr const char* file_name = "schemes.json";

    /// Of the schemes as they are before their first call.
    explicit SchemeRecord(const Scenario& scenario);

    /// The folder's, if it describes the results that have this hash of the user's schemes.
    [[nodiscard]] static std::optional<SchemeRecord> read(const std::string& folder, const std::string& own_schemes);

    /// Empty if no scheme has parts.
    [[nodiscard]] std::string text() const;
    void write(const std::string& folder) const;

    /// By name, the parts that are not as they were.
    struct Differences {
        Names edited;
        Names unchecked;  ///< The scheme changes them itself, but they are not as it left them either.
    };

    [[nodiscard]] Differences compare(const SchemeRecord& now) const;
    [[nodiscard]] bool has_versions_of(const SchemeRecord& now) const { return without_parts_ == now.without_parts_; }

    /// Once the schemes have been called.
    void note_changes(const Scenario& scenario);

    std::string own_schemes;  ///< As in the results' identity.

  private:
    SchemeRecord() = default;

    std::string without_parts_;
    SchemeParts parts_;
    SchemeParts changing_;  ///< As the schemes last left them; an empty hash is for a part that is gone.
};

}  // namespace skybid
