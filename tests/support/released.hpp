#pragma once

#include "host/base/node.hpp"
#include "host/base/text.hpp"
#include "tests/support/sandbox.hpp"

/// What release 0.1.0 stored, by tests/released/make_fixtures.sh.
namespace skybid::test {

[[nodiscard]] std::string released_path(const std::string& name);

/// Its entry in `skybid models --json`,
[[nodiscard]] const Node& released_model(const std::string& model);

/// and the names in one of that entry's lists.
[[nodiscard]] Names released_names(const std::string& model, const std::string& list);

/// A table without the rows and columns of metrics, series and properties that were added since.
[[nodiscard]] std::string released_part(const std::string& model, const std::string& table);

/// That part of each table of a folder, as one text.
[[nodiscard]] std::string released_tables(const std::string& model, const Sandbox& box, const std::string& folder);

}  // namespace skybid::test
