#pragma once

#include "host/engine/one_market.hpp"
#include "host/study/inputs.hpp"
#include "host/study/options.hpp"

namespace skybid::study {

/// For a single market, which never repays opening a GPU unless one is asked for.
[[nodiscard]] Device single_device(const Options& options);

/// Reads the market, runs its kernels, and calls `use` on the threads that the options allow.
void with_market(const MarketInput& input, const Options& options, const std::function<void(OneMarket&)>& use);

}  // namespace skybid::study
