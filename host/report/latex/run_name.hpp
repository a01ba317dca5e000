#pragma once

#include "host/io/results.hpp"

namespace skybid::report::latex {

/// The run that a float comes from, so that a manuscript can hold those of many.
class RunName {
  public:
    /// `folder` is the run's.
    RunName(const Results& results, const std::string& folder);

    /// `fig:<folder's name>:<name>`, and for the first float of that name in a document `fig:<name>` too.
    [[nodiscard]] std::string labels(std::string_view kind, std::string_view name) const;

    /// A data file that names the run.
    [[nodiscard]] std::string data_file(std::string_view table) const;

    /// Lets \skybiddata be the folder of that file, and stops LaTeX if it is another run's.
    [[nodiscard]] std::string find_data(std::string_view file) const;

  private:
    std::string name_;
    std::string hash_;
};

}  // namespace skybid::report::latex
