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

/// Users' text for a one-line message: control characters are masked, and a long text is cut between characters.
[[nodiscard]] std::string excerpt(std::string_view text, std::size_t most_bytes = 60);

/// Quoted for a POSIX shell, if it needs to be.
[[nodiscard]] std::string shell_word(std::string_view text);

/// How this program was called, for commands that a user can paste.
[[nodiscard]] std::string program_name();

/// The whole text as a finite number, in any locale.
[[nodiscard]] std::optional<double> parse_number(std::string_view text);

[[nodiscard]] std::string format_count(double count);  ///< 1,234,567
[[nodiscard]] std::string format_bytes(double bytes);
[[nodiscard]] std::string format_duration(double seconds);
[[nodiscard]] std::string counted(double count, std::string_view noun);  ///< "1 trial", "2 trials"

/// "5.61 ± 0.03": two digits of the half-width decide how many the mean gets.
[[nodiscard]] std::string format_estimate(double mean, double half_width);

/// Aligned columns: the first `text_columns` to the left, the rest to the right.
[[nodiscard]] std::string format_table(const std::vector<Names>& rows, int text_columns);

}  // namespace skybid
