#pragma once

#include "host/engine/model.hpp"

namespace skybid {

// All of these come from a model's one declaration.
[[nodiscard]] std::string describe_as_text(const ModelInfo& info);
[[nodiscard]] Node describe_as_node(const ModelInfo& info);

/// A commented scenario file with every default.
[[nodiscard]] std::string describe_as_scenario(const ModelInfo& info);

struct DescriptionTable {
    std::string title;
    std::vector<Names> rows;  ///< The first is the heading.
};

/// Parameters, schemes, metrics and series, as `skybid models` and the manual show them.
[[nodiscard]] std::vector<DescriptionTable> describe_as_tables(const ModelInfo& info);

}  // namespace skybid
