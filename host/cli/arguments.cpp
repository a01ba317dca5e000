#include <CLI/CLI.hpp>
#include <map>
#include <optional>
#include <utility>

#include "host/cli/options.hpp"
#include "host/io/overrides.hpp"

namespace skybid::cli {
namespace {

constexpr const char* scenario_help =
    "A TOML file, a run.json to repeat, a model's name for its defaults, or a shipped scenario's name";

class Parser {
  public:
    explicit Parser(Options& options) : options_(options) {
        app_.set_version_flag("--version", "skybid " SKYBID_VERSION);
        app_.allow_extras();
        app_.require_subcommand(0, 1);
        app_.footer("To start: skybid run double_auction/headline");
        add_experiments();
        add_single_markets();
        add_ledger();
        add_listings();
    }

    Command parse(const Names& arguments) {
        try {
            app_.parse(Names(arguments.rbegin(), arguments.rend()));
        } catch (const CLI::Success& request) {
            app_.exit(request);
            return nullptr;
        } catch (const CLI::ParseError& error) {
            reject_extras();
            reject("{}; see `{} --help`", excerpt(error.what(), 300), deepest().second);
        }
        reject_extras();
        const auto command = commands_.find(deepest().first);
        if (command == commands_.end()) {
            reject("name a command\n\n{}", app_.help());
        }
        return command->second;
    }

  private:
    [[nodiscard]] std::pair<const CLI::App*, std::string> deepest() const {
        std::pair<const CLI::App*, std::string> found(&app_, "skybid");
        while (!found.first->get_subcommands().empty()) {
            found.first = found.first->get_subcommands().front();
            found.second += " " + found.first->get_name();
        }
        return found;
    }

    void reject_extras() const {
        const Names extras = app_.remaining(true);
        if (extras.empty()) {
            return;
        }
        const auto [command, name] = deepest();
        Names accepted;
        if (extras[0].starts_with('-')) {
            for (const CLI::Option* option :
                 command->get_options([](const CLI::Option* o) { return o->nonpositional(); })) {
                accepted.push_back(option->get_name());
            }
            reject("`{}` has no option {}; {}", name, excerpt(extras[0]),
                   suggest(extras[0].substr(0, extras[0].find('=')), accepted));
        }
        for (const CLI::App* below : command->get_subcommands({})) {
            accepted.push_back(below->get_name());
        }
        if (accepted.empty()) {
            reject("`{}` does not expect {}; see `{} --help`", name, excerpt(extras[0]), name);
        }
        reject("`{}` has no command {}; {}", name, excerpt(extras[0]), suggest(extras[0], accepted));
    }

    CLI::App& command(CLI::App& parent, const char* name, const char* help, Command action, const char* input = nullptr,
                      const char* input_help = "") {
        CLI::App& added = *parent.add_subcommand(name, help);
        commands_[&added] = action;
        if (input != nullptr) {
            added.add_option(input, options_.input, input_help)->required()->type_name("");
        }
        added.add_flag("--quiet", options_.quiet, "No progress and no table");
        return added;
    }

    static void value(CLI::App& app, const char* name, const char* shape, std::optional<std::string>& target,
                      const char* help) {
        app.add_option_function<std::string>(
               name, [&target](const std::string& text) { target = text; }, help)
            ->type_name(shape)
            ->take_last();
    }

    void add_market_options(CLI::App& app) {
        app.add_option("--set", options_.overrides.sets,
                       "Overrides a parameter, and takes it out of the sweep; repeatable")
            ->type_name("KEY=VALUE")
            ->allow_extra_args(false);
        value(app, "--schemes", "A,B", options_.overrides.schemes, "Which schemes");
        value(app, "--backend", "auto|cpu|cuda", options_.backend,
              "Where kernels run; auto takes a usable GPU, else the CPU");
        value(app, "--matching", "auto|host|device", options_.matching,
              "Where a run's built-in schemes and statistics go; auto times both on a GPU");
        value(app, "--threads", "N", options_.threads, "Host threads; by default, the affinity mask's");
        value(app, "--devices", "0,1", options_.devices, "Which GPUs; by default, all");
        value(app, "--batch", "N", options_.batch, "Trials in one launch; by default, what fits");
    }

    void add_external_options(CLI::App& app) {
        app.add_option("--external", options_.externals, "Adds a scheme that another program decides; repeatable")
            ->type_name("NAME=COMMAND")
            ->allow_extra_args(false);
        value(app, "--external-timeout", "SECONDS", options_.external_timeout, "For each of its answers; default 60");
    }

    void add_scenario_options(CLI::App& app) {
        add_market_options(app);
        app.add_option("--sweep", options_.overrides.sweeps,
                       "Sweeps a parameter over A,B,C or FIRST:LAST:STEP; repeatable")
            ->type_name("KEY=VALUES")
            ->allow_extra_args(false);
        value(app, "--trials", "N", options_.overrides.trials, "Trials for each point; 1e6 is accepted");
        value(app, "--seed", "N", options_.overrides.seed, "Default 1");
    }

    void add_experiments() {
        CLI::App& running =
            command(app_, "run", "Compares schemes over many random markets", run, "SCENARIO", scenario_help);
        CLI::App& auditing = command(app_, "audit", "Tests each scheme's claimed properties", audit, "SCENARIO",
                                     "As for run, or one MARKET.json");
        CLI::App& judging =
            command(app_, "claims", "Judges a scenario's claims by a fixed rule", judge_claims, "SCENARIO",
                    "A TOML file with [[claim]], or a model's name for the claims of its paper");
        value(judging, "--robustness", "N", options_.robustness,
              "Judges each claim again at N settings of [uncertain]");
        for (CLI::App* app : {&running, &auditing, &judging}) {
            add_scenario_options(*app);
            add_external_options(*app);
            value(*app, "--subject", "NAME", options_.overrides.subject,
                  "The scheme that the others are compared with; by default, the paper's");
            value(*app, "--out", "DIR", options_.out, "Default results/<scenario>-<hash>");
            app->add_flag("--overwrite", options_.overwrite, "Starts afresh in a folder that holds results");
        }
        value(running, "--precision", "0.5%", options_.precision,
              "Stops a point once every scheme's headline interval is this narrow");
        running.add_flag("--keep-trials", options_.keep_trials, "Also writes trials.csv");
        command(app_, "report", "Redraws the report from a run's files", report, "DIR", "A run's folder")
            .add_flag("--latex", options_.latex, "Also writes pgfplots figures and booktabs tables, in DIR/latex");
    }

    void add_single_markets() {
        CLI::App& sampling =
            command(app_, "sample", "Prints the market file of one trial", sample, "SCENARIO", scenario_help);
        add_scenario_options(sampling);
        value(sampling, "--trial", "K", options_.trial, "From 0, the default; of the first point");
        CLI::App& solving = command(app_, "solve", "Clears one market and prints JSON", solve, "MARKET",
                                    "A market file, or - for standard input");
        add_market_options(solving);
        add_external_options(solving);
        value(solving, "--plot", "DIR", options_.plot, "Draws the model's pictures there, as SVG");
    }

    void add_ledger() {
        CLI::App& ledger = *app_.add_subcommand("ledger", "Writes and checks a signed chain of trades");
        CLI::App& recording =
            command(ledger, "record", "Records trials as trading rounds", record_chain, "SCENARIO", scenario_help);
        add_scenario_options(recording);
        value(recording, "--out", "FILE", options_.out, "Default chain.jsonl");
        recording.add_flag("--overwrite", options_.overwrite, "Replaces that file");
        CLI::App& verifying = command(ledger, "verify", "Checks a chain, and prints its head and balances",
                                      verify_chain, "FILE", "A recorded chain");
        value(verifying, "--head", "HASH", options_.head, "The head that it must end in");
    }

    void add_listings() {
        CLI::App& models =
            command(app_, "models", "Lists models, or one model's parameters, schemes and metrics", list_models);
        models.add_option("MODEL", options_.input, "A model's name")->type_name("");
        models.add_flag("--json", options_.json, "For scripts");
        models.add_flag("--scenario", options_.scenario, "A commented scenario file to start from")->excludes("--json");
        command(app_, "devices", "Lists the CPU and GPUs", list_devices)
            .add_flag("--check", options_.check, "Compares every kernel on each GPU with the CPU");
    }

    Options& options_;
    CLI::App app_{"skybid compares market mechanisms for UAV-assisted edge computing.", "skybid"};
    std::map<const CLI::App*, Command> commands_;
};

}  // namespace

Command parse_arguments(const Names& arguments, Options& options) { return Parser(options).parse(arguments); }

}  // namespace skybid::cli
