#pragma once

#include "host/io/table/choice.hpp"

namespace skybid::table {

/// The error for a choice that took no reading. Each line that it offers for `data_table` has been tried, and loads.
[[nodiscard]] std::string question_for(const Choice& choice, Tables& tables, const Keys& keys, const Node& data_table);

}  // namespace skybid::table
