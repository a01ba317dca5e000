#pragma once

#include <functional>

#include "host/base/table.hpp"
#include "host/io/input_bytes.hpp"

namespace skybid {

using TextSink = std::function<void(std::string_view)>;

[[nodiscard]] std::string csv_of(const Table& table);

/// As <folder>/<its name>.csv.
void write_table(const Table& table, const std::string& folder);

/// Adds the rows of that file to a table that has its columns and labels. Other columns are passed over.
void read_table(Table& table, const InputName& file);

}  // namespace skybid
