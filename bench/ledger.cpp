#include <sstream>

#include "bench/support.hpp"
#include "host/base/json.hpp"
#include "host/ledger/recorder.hpp"
#include "host/ledger/verifier.hpp"
#include "host/models/catalogue.hpp"

namespace skybid::bench {
namespace {

constexpr int blocks = 20;

std::string record(const std::string& model, const std::string& scheme) {
    const Scenario scenario = scenario_of(model, scheme);
    ledger::Recorder recorder(*scenario.model, scenario.setup(0), {});
    std::string chain = recorder.first_line();
    for (int round = 0; round < blocks; ++round) {
        chain += recorder.record(round);
    }
    return chain;
}

/// Checks as many signatures as one block holds, and does nothing else.
Contender bare_signatures(const std::string& model, const std::string& scheme) {
    return [=](benchmark::State& state) {
        const Node block = parse_json(split(record(model, scheme), '\n')[1], "").root;
        const int count = 2 * count_of(block.at("requests").items()) + count_of(block.at("votes").items()) + 2;
        const ledger::Signer signer(1, "anyone");
        state.counters["signatures"] = count;
        return [signer, count, signature = Document{"", signer.sign({})}] {
            for (int i = 0; i < count; ++i) {
                benchmark::DoNotOptimize(ledger::is_signed(signer.public_key(), {}, Field(signature)));
            }
            return 1.0;
        };
    };
}

void add_chain(const std::string& model, const std::string& scheme) {
    add(fmt::format("block/{}/bare_signature_checks", model), bare_signatures(model, scheme));
    add(fmt::format("block/{}/verify", model), [=](benchmark::State&) {
        return [chain = record(model, scheme), models = all_models()] {
            std::istringstream file(chain);
            return static_cast<double>(ledger::verify(models, file, "", "").blocks);
        };
    });
    add(fmt::format("block/{}/record", model),
        [=](benchmark::State&) { return [=] { return record(model, scheme).empty() ? 0.0 : blocks; }; });
}

const Registration registration([] {
    add_chain("double_auction", "sbda_ld");
    add_chain("stackelberg", "dara");
});

}  // namespace
}  // namespace skybid::bench
