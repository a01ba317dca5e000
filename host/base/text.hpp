#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace skybid {

using Names = std::vector<std::string>;

/// The `name` of each declaration.
template <class Declarations>
Names names_of(const Declarations& declarations) {
    Names names;
    for (const auto& declaration : declarations) {
        names.emplace_back(declaration.name);
    }
    return names;
}

/// The place of `name`, or -1.
[[nodiscard]] int find_name(const Names& names, std::string_view name);

/// "did you mean x?" for a near name, and the list of accepted ones.
[[nodiscard]] std::string suggest(std::string_view given, const Names& accepted);

[[nodiscard]] std::string join(const Names& parts, std::string_view separator = ", ");
[[nodiscard]] Names split(std::string_view text, char separator);
[[nodiscard]] std::string_view trim(std::string_view text);
[[nodiscard]] std::string lower_case(std::string_view text);

/// ASCII in place of its full-width forms, which East Asian keyboards type.
[[nodiscard]] std::string half_width(std::string_view text);

inline bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xc0U) == 0x80U; }

/// Users' text for a one-line message: control characters are masked, and a long text is cut between characters.
[[nodiscard]] std::string excerpt(std::string_view text, std::size_t most_bytes = 60);

/// Quoted for a POSIX shell, if it needs to be.
[[nodiscard]] std::string shell_word(std::string_view text);

/// How this program was called, for commands that a user can paste.
[[nodiscard]] std::string program_name();

/// Empty if it is not set.
[[nodiscard]] std::string environment_variable(const char* name);

/// The whole text as a finite number, in any locale.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

}  // namespace skybid
