#pragma once

#include "host/base/field.hpp"

namespace skybid {

inline constexpr int max_nesting = 64;

/// `first_line` numbers the text's first line; 0 leaves lines out of messages.
[[nodiscard]] Document parse_json(std::string_view text, const std::string& source, int first_line = 1);

/// Refuses what `parse_json` would, and keeps nothing.
void check_json(std::string_view text, const std::string& source, int first_line = 1);

}  // namespace skybid
