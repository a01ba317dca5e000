#include "tests/fuzz/readers.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <optional>
#include <sstream>

#include "host/base/bytes.hpp"
#include "host/base/hash.hpp"
#include "host/base/output_file.hpp"
#include "host/claims/claim.hpp"
#include "host/claims/uncertainty.hpp"
#include "host/data/stretches.hpp"
#include "host/engine/migration.hpp"
#include "host/engine/one_market.hpp"
#include "host/external/process.hpp"
#include "host/external/protocol.hpp"
#include "host/io/data_files.hpp"
#include "host/io/overrides.hpp"
#include "host/io/scenario_file.hpp"
#include "host/io/toml.hpp"
#include "host/ledger/verifier.hpp"
#include "host/models/catalogue.hpp"
#include "tests/support/offers.hpp"

namespace skybid::test {
namespace {

const Models& models() {
    static const Models all = all_models();
    return all;
}

/// The path of a file in memory, so that decoding and unpacking are tried too.
std::string as_file(std::string_view bytes) {
    static const int descriptor = memfd_create("input", 0);
    std::string path = fmt::format("/proc/self/fd/{}", descriptor);
    if (ftruncate(descriptor, 0) != 0 || lseek(descriptor, 0, SEEK_SET) != 0) {
        fail_on_file("empty", path);
    }
    write_fully(descriptor, bytes, path);
    return path;
}

void plan(const Scenario& scenario) {
    if (scenario.point_count() <= 20) {
        static_cast<void>(identify(Job(scenario, Task::run).scenario));
    }
}

void read_whole_scenario(const Field& document) {
    const Scenario scenario = read_scenario(models(), document);
    if (const auto list = document.find("claim")) {
        static_cast<void>(claims::read_claims(scenario, *list));
    }
    if (const auto table = document.find("uncertain")) {
        for (const claims::Uncertain& uncertain : claims::read_uncertain(scenario.info(), *table)) {
            static_cast<void>(uncertain.value_at(0.9));
        }
    }
    plan(scenario);
}

/// One option's value on each line.
void read_options(std::string_view bytes) {
    Names lines = split(bytes, '\n');
    lines.resize(6);
    const auto given = [&](int line) { return lines[line].empty() ? std::nullopt : std::optional(lines[line]); };
    const Document document{"options", Node::Table{{"model", models()[bytes.size() % models().size()]->info().name}}};
    Scenario scenario = read_scenario(models(), Field(document));
    apply_overrides(scenario, {Names(given(0) ? 1 : 0, lines[0]), Names(given(1) ? 1 : 0, lines[1]), given(2), given(5),
                               given(3), given(4)});
    plan(scenario);
}

/// A greeting, and the decisions for two markets.
void read_childs_lines(std::string_view bytes) {
    Names lines = split(bytes, '\n');
    lines.resize(2);
    Names states(2);
    static_cast<void>(external::Decisions(lines[1], external::read_greeting(lines[0]), states));
}

void read_market(std::string_view bytes) {
    const Document document = read_json_file(as_file(bytes));
    Scenario scenario = read_market_header(models(), Field(document));
    // Valid parameters can ask for hours of work, which is no fault of the reader.
    for (const char* key : {"generations", "population", "negotiation_steps", "max_slots", "rounds"}) {
        if (const Node* value = scenario.parameters.find(key); value != nullptr && value->number() > 20) {
            scenario.parameters.set(key, 20);
        }
    }
    OneMarket market(*scenario.model, scenario.setup(0), {}, Field(document)["market"]);
    const std::string solution = to_json(market.solution());
    if (solution.find(": inf") != std::string::npos || solution.find(": -inf") != std::string::npos) {
        fail("a result is not finite");
    }
}

LoadedData load_table(const std::string& path, bool places, const std::string& more) {
    const Document table =
        parse_toml(fmt::format("{} = '{}'\n{}", places ? "places" : "trace", path, more), "scenario");
    return load_data(models()[places ? 0 : 2]->info(), Field(table), "", {}, [](double /*done*/, double /*all*/) {});
}

/// Whatever an error offers must load.
LoadedData load_or_take_offers(const std::string& path, bool places) {
    try {
        return load_table(path, places, "");
    } catch (const InputError& error) {
        for (const std::string& offer : offers_in(error.what())) {
            try {
                static_cast<void>(load_table(path, places, offer));
            } catch (const InputError& again) {
                fail("{} was offered, but gives: {}", offer, again.what());
            }
        }
        throw;
    }
}

/// The format is told from the bytes, so the seeds decide which reader is tried.
void read_data(std::string_view bytes) {
    const bool places = bytes.size() % 2 == 0;
    const LoadedData data = load_or_take_offers(as_file(bytes), places);
    Path path_of_user(places ? 0 : 5);
    if (!places) {
        Stretches::of(*data.dataset, {3000, 5000}, 120)
            ->follow(
                [](int draw) {
                    return TrialRandom{1, 0}.words(0, draw);
                },
                120, path_of_user);
    }
}

/// Adds the checksum, which a fuzzer would never get past.
void read_checkpoint(std::string_view bytes) {
    const Checkpoint stored = decode_checkpoint(std::string(bytes) + pack(checksum(bytes)));
    const Document document{"scenario",
                            parse_toml_value("{model = 'double_auction', schemes = ['sbda'], trials = 300}")};
    const Checkpoint checkpoint = migrate(stored, Job(read_scenario(models(), Field(document)), Task::run));
    if (checkpoint.progress.points[0].is_shelved()) {
        return;
    }
    for (const Sketch& sketch : checkpoint.progress.totals(0).sketches) {
        static_cast<void>(sketch.quantile(0.5));
    }
}

}  // namespace

bool try_reader(std::string_view reader, std::string_view bytes) {
    try {
        if (reader == "scenario") {
            const ScenarioFile file(models(), as_file(bytes));
            read_whole_scenario(Field(file.document));
        } else if (reader == "options") {
            read_options(bytes);
        } else if (reader == "market") {
            read_market(bytes);
        } else if (reader == "table" || reader == "xml" || reader == "geojson" || reader == "movements") {
            read_data(bytes);
        } else if (reader == "child") {
            read_childs_lines(bytes);
        } else if (reader == "checkpoint") {
            read_checkpoint(bytes);
        } else if (std::istringstream file{std::string(bytes)}; reader == "chain") {
            static_cast<void>(ledger::verify(models(), file, "chain", ""));
        } else {
            fail("there is no reader {}", reader);
        }
        return true;
    } catch (const InputError&) {
        return false;
    } catch (const external::Misbehaviour&) {
        return false;
    } catch (const ledger::BadChain&) {
        return false;
    }
}

}  // namespace skybid::test
