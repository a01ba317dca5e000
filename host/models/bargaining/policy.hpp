#pragma once

#include "host/engine/episodes.hpp"
#include "host/models/bargaining/model.hpp"

namespace skybid::bargaining {

/// docs/learning.md gives the observations, the rule, and the settings `max_tasks` and `moves`.
[[nodiscard]] PolicyRules<full::Market, full::Decision> policy_rules(const Parameters& parameters,
                                                                     const Field& settings);

}  // namespace skybid::bargaining
