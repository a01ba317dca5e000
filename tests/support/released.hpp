#pragma once

#include "host/base/field.hpp"
#include "host/base/text.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {

/// What a release stored, by tests/released/make_fixtures.sh.
class Release {
  public:
    explicit Release(const std::string& version);

    [[nodiscard]] std::string path(const std::string& name) const { return folder_ + name; }

    /// A model's entry in `skybid models --json`,
    [[nodiscard]] const Node& entry(const std::string& model) const;

    /// and the names in one of that entry's lists.
    [[nodiscard]] Names names(const std::string& model, const std::string& list) const;

    /// A table without the rows and columns of metrics, series and properties that were added since.
    [[nodiscard]] std::string part(const std::string& model, const std::string& table) const;

    /// That part of each table of a folder, as one text.
    [[nodiscard]] std::string tables(const std::string& model, const Sandbox& box, const std::string& folder) const;

  private:
    std::string folder_;
    Document models_;
};

}  // namespace skybid::test
