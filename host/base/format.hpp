#pragma once

#include "host/base/text.hpp"

/// Numbers and tables for people to read.
namespace skybid {

[[nodiscard]] std::string format_count(double count);  ///< 1,234,567
[[nodiscard]] std::string format_bytes(double bytes);
[[nodiscard]] std::string format_duration(double seconds);
[[nodiscard]] std::string counted(double count, std::string_view noun);  ///< "1 trial", "2 trials"

/// "5.61 ± 0.03": two digits of the half-width decide how many the mean gets.
[[nodiscard]] std::string format_estimate(double mean, double half_width);

/// Two numbers that a sentence compares, with as many more significant digits as it takes to tell them apart.
struct Contrast {
    Contrast(double a, double b, int least_digits = 4);

    std::string first;
    std::string second;
};

/// Aligned columns: the first `text_columns` to the left, the rest to the right.
[[nodiscard]] std::string format_table(const std::vector<Names>& rows, int text_columns);

}  // namespace skybid
