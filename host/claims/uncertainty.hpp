#pragma once

#include "host/engine/scenario.hpp"

namespace skybid::claims {

/// A parameter that a paper leaves open: a list of choices, or a range.
struct Uncertain {
    const ParameterInfo* parameter;
    Node::List choices;
    Node from;
    Node to;
    bool is_logarithmic = false;

    /// For a share from 0 to 1.
    [[nodiscard]] Node value_at(double share) const;
};

/// Parameters and choices come in the order of their declarations, whichever the table has.
[[nodiscard]] std::vector<Uncertain> read_uncertain(const ModelInfo& info, const Field& table);

/// A Latin hypercube: for each setting, a share for each parameter. A parameter's shares follow from its name alone.
[[nodiscard]] std::vector<std::vector<double>> spread_settings(int count, std::span<const Uncertain> parameters);

/// The parameter that explains most of the margins, or `none` if none explains more than chance would. Settings whose
/// margin is undefined are left out, and so are the parameters that were `fixed`.
[[nodiscard]] int find_decider(std::span<const Uncertain> parameters, const Names& fixed,
                               std::span<const std::vector<double>> settings, std::span<const double> margins);

}  // namespace skybid::claims
