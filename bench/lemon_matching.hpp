#pragma once

#include <functional>
#include <vector>

namespace skybid::bench {

enum class LemonMethod { blossom, network_simplex };

/// Builds LEMON's graph of a square table of weights, and gives a function that finds the greatest total of a matching.
[[nodiscard]] std::function<double()> lemon_solver(const std::vector<double>& weights, int size, LemonMethod method);

}  // namespace skybid::bench
