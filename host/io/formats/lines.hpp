#pragma once

#include "host/io/formats/source.hpp"

namespace skybid::formats {

using Words = std::vector<std::string_view>;

/// Parted at blanks and quotes. A line that starts with # has none.
[[nodiscard]] Words words_in(std::string_view line);

/// Calls take(words, line) for each line that has any, until the sink is full.
void for_each_line(InputText& input, RowSink& sink, const std::function<void(const Words&, long)>& take);

}  // namespace skybid::formats
