#pragma once

#include "host/engine/episodes.hpp"
#include "host/models/procurement/model.hpp"

namespace skybid::procurement {

/// docs/learning.md gives the observations and the rule. There are no settings.
[[nodiscard]] PolicyRules<Market, std::vector<Award>> policy_rules(const Parameters& parameters, const Field& settings);

}  // namespace skybid::procurement
