#pragma once

#include <functional>
#include <optional>

#include "host/engine/cluster.hpp"
#include "host/engine/schemes.hpp"
#include "host/io/overrides.hpp"
#include "host/io/scenario_file.hpp"
#include "host/study/choices.hpp"

namespace skybid::cli {

/// The command line, as typed.
struct Options : study::Choices {
    std::string input;  ///< The scenario, market, folder, chain or model.
    Overrides overrides;
    std::optional<std::string> trial;
    std::optional<std::string> robustness;
    Names externals;
    std::optional<std::string> external_timeout;
    std::optional<std::string> out;
    std::optional<std::string> plot;
    std::optional<std::string> head;
    bool overwrite = false;
    bool quiet = false;
    bool latex = false;
    bool json = false;
    bool scenario = false;
    bool check = false;
};

/// The program's models, with these schemes beside its own.
using MakeModels = std::function<Models(const UserSchemes&)>;

/// What every command gets.
struct Context {
    const MakeModels& make_models;
    const Models& models;
    Options options;
    std::string command_line;
    Cluster* cluster = nullptr;
};

/// Each returns the exit status.
using Command = int (*)(const Context&);

int run(const Context& context);
int sample(const Context& context);
int solve(const Context& context);
int audit(const Context& context);
int judge_claims(const Context& context);
int report(const Context& context);
int record_chain(const Context& context);
int verify_chain(const Context& context);
int list_models(const Context& context);
int list_devices(const Context& context);

/// Null if help or the version was printed instead.
[[nodiscard]] Command parse_arguments(const Names& arguments, Options& options);

/// The whole program, errors and exit status included.
[[nodiscard]] int run_program(const MakeModels& make_models, int argc, const char* const* argv);

}  // namespace skybid::cli
