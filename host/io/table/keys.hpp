#pragma once

#include <optional>

#include "host/base/field.hpp"

namespace skybid::table {

enum class Contents { places, trace };
enum class Unit { metres, kilometres, feet, degrees };

/// As the key `unit` spells it.
[[nodiscard]] const std::string& symbol_of(Unit unit);

/// What a scenario's `[data]` says about reading its files. Whatever it leaves open is proposed and tried.
struct Keys {
    Keys(Contents wanted, const Field& table);

    /// The entry of `columns` for a role.
    [[nodiscard]] std::optional<Field> column(const char* role) const {
        return columns ? columns->find(role) : std::nullopt;
    }
    [[nodiscard]] bool gives_positions() const {
        return column("latitude") || column("longitude") || column("x_m") || column("y_m");
    }

    Contents contents;
    std::optional<Field> columns;
    std::optional<Field> centre;
    std::optional<char> separator;
    std::string encoding;
    std::optional<Unit> unit;
    std::string time_format;
    double step_s = 0;
    Names column_names;  ///< Those in `columns`, in lower case.
};

/// An entry of `columns` is one column, or two for the ends of trips.
[[nodiscard]] std::vector<Field> references_in(const Field& entry);

}  // namespace skybid::table
