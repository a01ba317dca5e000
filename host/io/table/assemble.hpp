#pragma once

#include <optional>

#include "host/data/dataset.hpp"
#include "host/io/table/records.hpp"

namespace skybid::table {

/// A position in a file's own coordinates.
struct Centre {
    double east;
    double north;
};

/// Each fills its part of the dataset, and says what it holds: "125 places over 2.0 km by 1.3 km".
[[nodiscard]] std::string assemble_places(Records& records, Dataset& data, Names& warnings);
[[nodiscard]] std::string assemble_trace(Records& records, std::optional<Centre> centre, Dataset& data);

}  // namespace skybid::table
