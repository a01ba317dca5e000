#pragma once

#include "host/base/plot.hpp"
#include "host/base/text.hpp"

/// The parts of a report. Each escapes the text that it is given.
namespace skybid::report::html {

[[nodiscard]] std::string element(std::string_view tag, std::string_view text, std::string_view style = "");

/// The first row is the heading. The styles are "numbers", "settings" and "words".
[[nodiscard]] std::string table(const std::vector<Names>& rows, std::string_view style = "numbers");
[[nodiscard]] std::string charts(const std::vector<Plot>& plots);

/// A page that works offline. `body` is made of the parts above.
[[nodiscard]] std::string page(std::string_view title, std::string_view body);

}  // namespace skybid::report::html
