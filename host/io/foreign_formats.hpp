#pragma once

#include <string>
#include <string_view>

namespace skybid {

/// Refuses a known binary format, by the file's first bytes or its name, and says how to convert it.
void refuse_foreign_format(const std::string& path, std::string_view start);

}  // namespace skybid
