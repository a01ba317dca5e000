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

[[nodiscard]] std::vector<Uncertain> read_uncertain(const ModelInfo& info, const Field& table);

/// The first points of Sobol's sequence: for each setting, a share for each parameter.
[[nodiscard]] std::vector<std::vector<double>> spread_settings(int count, int parameters);

/// The parameter that explains most of the margins, or `none` if none explains more than chance would. Settings whose
/// margin is undefined are left out.
[[nodiscard]] int find_decider(std::span<const Uncertain> parameters, std::span<const std::vector<double>> settings,
                               std::span<const double> margins);

}  // namespace skybid::claims
