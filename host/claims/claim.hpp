#pragma once

#include <optional>

#include "host/engine/scenario.hpp"
#include "host/io/overrides.hpp"

/// Statements about a model, as data, and the fixed rule that judges them. docs/claims.md describes both.
namespace skybid::claims {

enum class Kind { above, below, exceeds, level, rises, falls, peaks, dips, levels_off, steady, property, untestable };

struct Claim {
    std::string text;
    std::string source;
    std::string stated;
    Kind kind = Kind::level;

    /// Its parameters, sweep and trials. The swept values are sorted, but for a trend's choices or lists.
    Scenario setting;
    Names fixed_parameters;  ///< Set or swept by the claim or the caller, and so never varied.

    int scheme = none;
    int metric = none;
    int relative_to = none;  ///< The quantity is the metric over this scheme's,
    int less = none;         ///< or less this one's,
    double times = 1;        ///< and then multiplied by this.
    std::string average_over;

    std::vector<int> baselines;
    int other_metric = none;
    int property = none;
    std::string key;  ///< Of a trend.
    int turn = none;  ///< The place of a peak or a dip among that key's values.
    bool allows_ties = false;

    std::optional<Interval<double>> band;  ///< Of a level, or of a relative margin.
    bool is_band_of_greatest = false;      ///< It holds for the greatest margin alone.

    /// All that must run for it.
    [[nodiscard]] std::vector<int> schemes() const;
};

/// `[[claim]]`. `base` is the rest of the scenario. The caller's overrides outrank a claim's own setting.
[[nodiscard]] std::vector<Claim> read_claims(const Scenario& base, const Field& list, const Overrides& overrides = {});

}  // namespace skybid::claims
