#pragma once

#include "host/base/node.hpp"
#include "host/engine/findings.hpp"

namespace skybid::report {

/// A small counterexample, for a reader: who has which values, and what then goes wrong.
struct Story {
    using Rows = std::vector<Names>;  ///< The heading first.

    std::string title;
    std::string setting;  ///< The market's single values and the parameters that are not defaults.
    std::vector<Rows> market;
    std::string violation;
    Rows outcomes;  ///< With and without the lie or the blocking pair; empty for other violations.
};

/// Its columns are the keys of the market file.
[[nodiscard]] Story tell(const std::string& scheme, const std::string& property, const Node& file,
                         const Finding& finding);

}  // namespace skybid::report
