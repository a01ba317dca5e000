#pragma once

#include <map>
#include <set>

#include "host/base/table.hpp"
#include "host/engine/scenario.hpp"

namespace skybid::study {

/// Finds the parameters that are set or swept, and lack what they require at every point.
class IdleParameters {
  public:
    /// All scenarios are of one model.
    void add(const Scenario& scenario);

    /// A market file lists all its parameters, so only those that the caller `overrode` count.
    void add_market(const Scenario& scenario, const Names& overrode);

    [[nodiscard]] Names warnings() const;
    [[nodiscard]] bool is_idle(const std::string& parameter) const { return !effective_.contains(parameter); }

  private:
    void add(const Scenario& scenario, const std::string& parameter, bool is_drawn);

    std::map<std::string, std::string> lacks_;  ///< By parameter.
    std::set<std::string> effective_;
};

/// For a study of one scenario.
[[nodiscard]] Names idle_parameter_warnings(const Scenario& scenario);

/// Of the swept keys that have all that they require, and yet change no mean in a run's summary.
[[nodiscard]] Names idle_sweep_warnings(const Scenario& scenario, const Table& summary);

}  // namespace skybid::study
