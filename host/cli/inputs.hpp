#pragma once

#include "host/cli/options.hpp"
#include "host/engine/one_market.hpp"
#include "host/io/data_files.hpp"

namespace skybid::cli {

/// The scenario that the command line names, with its options applied and its data loaded.
struct GivenScenario {
    explicit GivenScenario(const Context& context);

    Scenario scenario;
    std::string name;
    LoadedData data;
};

/// Likewise a market file, whose kernels have run.
struct GivenMarket {
    explicit GivenMarket(const Context& context);

    std::shared_ptr<void> thread_limit;
    Document document;
    Scenario scenario;
    OneMarket market;
};

[[nodiscard]] HardwareRequest read_hardware(const Options& options);

/// For a single market, which never repays opening a GPU unless one is asked for.
[[nodiscard]] Device single_device(const Options& options, const ModelInfo& info);

}  // namespace skybid::cli
