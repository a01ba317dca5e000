#include <filesystem>
#include <fstream>

#include "host/base/format.hpp"
#include "host/base/output_file.hpp"
#include "host/cli/terminal.hpp"
#include "host/ledger/recorder.hpp"
#include "host/ledger/verifier.hpp"
#include "host/study/single.hpp"

namespace skybid::cli {
namespace {

Setup ledger_setup(const Context& context, const Scenario& scenario) {
    Setup setup = scenario.setup(0);
    if (context.options.overrides.schemes && setup.schemes.size() > 1) {
        reject("--schemes: a chain is cleared by one scheme; name one");
    }
    if (!context.options.overrides.schemes) {
        setup.schemes = {usual_subject_slot(scenario.info(), all_schemes(scenario.info()))};
    }
    const std::string& used = scenario.info().schemes[setup.schemes[0]].name;
    if (!scenario.schemes.empty() && scenario.schemes != setup.schemes) {
        warn(
            fmt::format("a chain is cleared by one scheme, which is {} unless --schemes names another; the scenario's "
                        "list is not used",
                        used));
    }
    if (scenario.point_count() > 1) {
        warn("a chain has one set of parameters, so only the sweep's first point is recorded");
    }
    return setup;
}

}  // namespace

int record_chain(const Context& context) {
    constexpr u64 default_rounds = 100;
    const Options& options = context.options;
    Terminal terminal(context);
    const study::ScenarioInput given = given_scenario(context);
    const u64 rounds = given.scenario.trials > 0 ? given.scenario.trials : default_rounds;
    ledger::Recorder recorder(*given.scenario.model, ledger_setup(context, given.scenario),
                              study::single_device(terminal.options()));
    const std::filesystem::path path = options.out.value_or("chain.jsonl");
    if (std::error_code absent; std::filesystem::is_directory(path, absent) || !path.has_filename()) {
        reject("--out: \"{}\" is not a file's name; give one such as chain.jsonl", path.string());
    } else if (std::filesystem::exists(path, absent) && !options.overwrite) {
        reject("{} exists; give --overwrite to replace it, or another --out", path.string());
    }
    make_folder(path.has_parent_path() ? path.parent_path() : ".");

    OutputFile file(path);
    StopFlag stop;
    constexpr const char* stopped = "stopped; no chain was written";
    const SignalScope signals(stop, [&] {
        file.abandon();
        tell(stopped);
    });
    file.write(recorder.first_line());
    {
        ProgressBar bar("recording", "rounds", options.quiet);
        for (u64 round = 0; round < rounds; ++round) {
            if (stop.raised()) {
                throw Stopped(stop.signal(), stopped);
            }
            file.write(recorder.record(round));
            bar.update(static_cast<double>(round + 1), static_cast<double>(rounds));
        }
    }
    file.commit();
    for (const std::string& note : recorder.notes()) {
        warn(note);
    }
    if (!options.quiet) {
        print(fmt::format("{}: {}\nhead {}\n", path.string(), counted(static_cast<double>(recorder.blocks()), "block"),
                          recorder.head()));
    }
    return 0;
}

int verify_chain(const Context& context) {
    const Options& options = context.options;
    const std::string head = lower_case(options.head.value_or(""));
    if (options.head && from_hex(head).value_or("").size() != sizeof(Digest)) {
        reject("--head: {} is not a hash; give the 64 hexadecimal digits that `ledger record` printed",
               excerpt(*options.head, 80));
    }
    std::ifstream file(options.input, std::ios::binary);
    std::error_code unreadable;
    if (!file || std::filesystem::is_directory(options.input, unreadable)) {
        reject("cannot read {}: {}", options.input, std::generic_category().message(file ? EISDIR : errno));
    }
    const auto size = static_cast<double>(std::filesystem::file_size(options.input, unreadable));
    ledger::Verified chain;
    {
        ProgressBar bar("verifying", "", options.quiet || unreadable);
        chain =
            ledger::verify(context.models, file, options.input, head, [&](double bytes) { bar.update(bytes, size); });
    }
    print(fmt::format("{}: {}, all valid\nhead {}\n", options.input,
                      counted(static_cast<double>(chain.blocks), "block"), chain.head));
    std::vector<Names> rows{{"wallet", "units"}};
    for (const auto& [owner, units] : chain.balances) {
        rows.push_back({owner, std::to_string(units)});
    }
    if (!options.quiet) {
        print("\n" + format_table(rows, 1));
    }
    return 0;
}

}  // namespace skybid::cli
