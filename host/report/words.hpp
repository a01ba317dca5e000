#pragma once

#include "host/engine/scenario.hpp"

namespace skybid::report {

/// A terminal shows what users type, and a page what their readers know.
enum class Wording { identifiers, labels };

/// "Social cost (coins)"
[[nodiscard]] std::string with_unit(const std::string& label, const std::string& unit);

/// With its first letter in lower case, unless it begins an acronym or a name.
[[nodiscard]] std::string in_sentence(std::string label);

/// "Dense urban" for "dense_urban", and "1 to 5" for a range.
[[nodiscard]] std::string value_label(const ParameterInfo& parameter, const Node& value);

/// What the parts of a scenario are called.
class Words {
  public:
    Words(const Scenario& scenario, Wording wording) : scenario_(scenario), has_labels_(wording == Wording::labels) {}

    [[nodiscard]] std::string scheme(int slot) const;
    [[nodiscard]] std::string metric_in_sentence(int metric) const;
    [[nodiscard]] std::string metric_heading(int metric) const;
    [[nodiscard]] Names key_headings() const;
    [[nodiscard]] Names values(int point) const;

    /// "uavs = 5", or "Altitude = 50 m".
    [[nodiscard]] Names assignments(int point) const;

  private:
    const Scenario& scenario_;
    bool has_labels_;
};

}  // namespace skybid::report
