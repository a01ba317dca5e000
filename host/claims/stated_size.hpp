#pragma once

#include <optional>
#include <string>

#include "host/base/field.hpp"

namespace skybid::claims {

/// What a claim says of a level or a lead: `within`, `at_least`, `at_most`, `by` or `by_up_to`, and `about`.
class StatedSize {
  public:
    explicit StatedSize(const Field& claim);

    /// Empty if the claim states no size.
    [[nodiscard]] std::optional<Interval<double>> judged_band() const;

    // "about 3 to 4", with the figures as they were written.
    [[nodiscard]] std::string as_level() const;
    [[nodiscard]] std::string as_percentages() const;

  private:
    std::optional<Interval<double>> band_;
    bool is_about_;
};

}  // namespace skybid::claims
