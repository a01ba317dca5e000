#pragma once

#include <fmt/core.h>

#include "host/base/numbers.hpp"
#include "host/base/text.hpp"

namespace skybid {

/// One side of a blocking pair.
struct Blocker {
    std::string name;
    std::string measure;  ///< By which it ranks its partners.
    std::string partner;  ///< That it has now.
    double now;           ///< Undefined if it has no value without one.
    double together;
};

/// For an `Explanation`.
[[nodiscard]] inline std::vector<Names> blocking_outcomes(const Blocker& first, const Blocker& second) {
    std::vector<Names> rows{{"Who", "Ranks by", "Is now with", "Has now", "Would have together"}};
    for (const Blocker& side : {first, second}) {
        rows.push_back({side.name, side.measure, side.partner,
                        is_defined(side.now) ? fmt::format("{:.4g}", side.now) : "nothing",
                        fmt::format("{:.4g}", side.together)});
    }
    return rows;
}

/// "UAV 3", or "nobody".
[[nodiscard]] inline std::string partner_name(std::string_view kind, int index) {
    return index == none ? "nobody" : fmt::format("{} {}", kind, index);
}

}  // namespace skybid
