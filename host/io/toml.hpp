#pragma once

#include "host/base/field.hpp"

namespace skybid {

/// Keys keep the order in which they were written.
[[nodiscard]] Document parse_toml(std::string_view text, const std::string& source);

/// One value, as typed in an option: TOML if it is valid, and otherwise a text.
[[nodiscard]] Node parse_toml_value(std::string_view text);

}  // namespace skybid
