#pragma once

#include "host/io/table/named_columns.hpp"
#include "host/io/table/tables.hpp"

namespace skybid::table {

/// Names propose, and physics decides: a reading is taken only if it alone makes sense.
struct Choice {
    std::optional<Verdict> taken;
    bool is_mended = false;  ///< It is not what the names alone say.

    // Otherwise:
    std::string doubt;
    Flaw flaw = Flaw::none;       ///< Of the likeliest named reading.
    std::vector<Reading> rivals;  ///< If the doubt is only between these.
};

[[nodiscard]] Choice choose_reading(Tables& tables, const Keys& keys);

/// Whether a verdict on the sample leaves its reading in the running.
[[nodiscard]] bool may_make_sense(const Verdict& verdict, const Tables& tables);

}  // namespace skybid::table
