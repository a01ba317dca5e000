#pragma once

#include <string>
#include <string_view>

namespace skybid::report::latex {

/// Users' text, which then prints as it is and runs nothing. A file that holds it must be made by `file_of`.
[[nodiscard]] std::string escape(std::string_view text);

/// `body` after skybid's mark, and after the one macro that `escape` uses, if it is needed.
[[nodiscard]] std::string file_of(std::string_view body);

}  // namespace skybid::report::latex
