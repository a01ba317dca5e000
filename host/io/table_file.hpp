#pragma once

#include "host/base/table.hpp"

namespace skybid {

/// As <folder>/<its name>.csv.
void write_table(const Table& table, const std::string& folder);

/// Adds the rows of that file to a table that has its columns and labels. Other columns are passed over.
void read_table(Table& table, const std::string& folder);

}  // namespace skybid
