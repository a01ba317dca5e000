#pragma once

#include "host/engine/one_market.hpp"
#include "host/report/story.hpp"

namespace skybid::study {

/// A property that a scheme fails.
struct Counterexample {
    std::string name;
    std::string note;
    Node file;            ///< The worst market,
    Node small_file;      ///< and what is left of it once it is shrunk,
    report::Story story;  ///< which this tells.
};

/// What an audit found in one market.
struct Violation {
    Violation(Setup its_setup, int its_property, Finding its_finding, OneMarket& market);

    Setup setup;  ///< With the one scheme, and the market's trial.
    int property;
    Finding finding;
    Node file;
    Node derived;  ///< The market with what follows from it, which is plainer to read.
};

[[nodiscard]] std::vector<Counterexample> make_counterexamples(const Model& model,
                                                               const std::vector<Violation>& violations, int threads);

}  // namespace skybid::study
