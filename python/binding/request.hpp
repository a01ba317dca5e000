#pragma once

#include <map>

#include "host/study/study.hpp"
#include "python/binding/relay.hpp"

namespace skybid::python {

/// One call of the package, which has made every value a plain one.
struct Request {
    nb::object source;  ///< A name, a path, or the document itself.
    bool is_market = false;
    nb::dict keys;
    nb::dict frames;
    nb::list schemes;
    std::map<std::string, std::string> choices;
    std::optional<std::string> out;
    bool overwrite = false;
    bool keep_trials = false;
    std::string command;  ///< The function's name,
    std::string call;     ///< and the whole call, for the record.
    nb::object observer;
};

/// A request, as `host/study` takes it. Only its constructor needs the GIL.
class Call {
  public:
    explicit Call(const Request& request);

    /// Runs work() as the relay's study, and returns what it does.
    template <class Work>
    auto run(Work work) {
        std::optional<decltype(work())> result;
        relay_.run([&] { result.emplace(work()); });
        return std::move(*result);
    }

    [[nodiscard]] study::ScenarioInput scenario();
    [[nodiscard]] study::MarketInput market();

    [[nodiscard]] const study::Options& options() const { return options_; }

    std::optional<u64> market_trial;  ///< Once a market has been read, if it says which trial it is.

  private:
    Relay relay_;
    Document source_;
    Models models_;
    Overrides overrides_;
    study::Options options_;
};

/// The document of a scenario or a market, which `source` either is or names.
[[nodiscard]] ScenarioFile scenario_file(const Models& models, const Document& source);
[[nodiscard]] Document market_file(const Document& source);

}  // namespace skybid::python
