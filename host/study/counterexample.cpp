#include "host/study/counterexample.hpp"

#include <atomic>

#include "host/engine/hardware.hpp"
#include "host/engine/repeatability.hpp"
#include "host/engine/threads.hpp"
#include "host/shrink/search.hpp"
#include "host/study/examiner.hpp"

namespace skybid::study {
namespace {

std::vector<MarketList> lists_of(const ModelInfo& info, const Node& market) {
    std::vector<MarketList> lists = info.market_lists;
    for (const Entry& entry : market.entries()) {
        if (info.market_lists.empty() && entry.value.as<Node::List>() != nullptr) {
            lists.push_back({entry.key});
        }
    }
    return lists;
}

Node without_defaults(const ModelInfo& info, Node parameters) {
    for (const ParameterInfo& parameter : info.parameters) {
        if (parameters.at(parameter.name) == parameter.fallback) {
            parameters.erase(parameter.name);
        }
    }
    return parameters;
}

Counterexample make_counterexample(const Model& model, const Violation& violation) {
    const ModelInfo& info = model.info();
    const SchemeInfo& scheme = info.schemes[violation.setup.schemes[0]];
    const std::string& property = info.properties[violation.property].name;
    Finding last = violation.finding;
    const auto note = [&] {
        return fmt::format("Counterexample to {} under {}: {}", property, scheme.name, last.note);
    };
    const auto file = [&] {
        Node::Table entries = violation.file.entries();
        entries.insert(entries.begin() + 2, {"note", note()});  // Near the start, where it marks the file as ours.
        return Node(entries);
    };
    Counterexample made{scheme.name + "_" + property, note(), file()};

    Examiner examiner(model, violation.setup, violation.property);
    const auto is_broken = [&](const Node& candidate) {
        Finding own = examiner.examine(candidate);
        const bool has_violation = own.violations > 0;
        if (has_violation) {
            last = std::move(own);
        }
        return has_violation;
    };
    const Node& given = violation.file.at("market");
    const Node& start = violation.derived != given && is_broken(violation.derived) ? violation.derived : given;
    const Node small = shrink::smallest(start, lists_of(info, start), is_broken);
    made.small_file = file();
    made.small_file.set("parameters", without_defaults(info, violation.setup.parameters));
    made.small_file.set("market", small);
    made.story = report::tell(scheme.label_or_name(), property, made.small_file, last);
    return made;
}

}  // namespace

Violation::Violation(Setup its_setup, int its_property, Finding its_finding, OneMarket& market)
    : setup(std::move(its_setup)),
      property(its_property),
      finding(std::move(its_finding)),
      file(market.file()),
      derived(market.batch().market(0, Detail::derived)) {}

Setup setup_of(const Scenario& scenario, const AuditRow& row, u64 trial, const StopFlag* stop) {
    Setup setup = scenario.setup(row.point);
    setup.schemes = {scenario.schemes[row.slot]};
    setup.stop = stop;
    setup.given_trial = trial;
    return setup;
}

Violation remake_violation(const Scenario& scenario, const AuditRow& row, const StopFlag* stop) {
    const Setup setup = setup_of(scenario, row, row.worst_trial, stop);
    OneMarket market(*scenario.model, setup, Device{none, chosen_instruction_set()}, row.worst_trial);
    const Finding found = market.audit(row.property).at(0, row.property);
    if (const SchemeInfo& scheme = scenario.info().schemes[setup.schemes[0]];
        scheme.origin == Origin::user && found.violations == 0) {
        refuse_own_chance(scheme);
    }
    return {setup, row.property, found, market};
}

std::vector<Counterexample> make_counterexamples(const Model& model, const std::vector<Violation>& violations,
                                                 int threads) {
    std::vector<Counterexample> made(violations.size());
    for (const bool isolated : {false, true}) {
        std::atomic<int> next = 0;
        const int workers = isolated ? 1 : threads;
        run_on_threads(workers, workers, [&](int /*task*/) {
            for (int i = next++; i < count_of(violations); i = next++) {
                if (Examiner::isolates(model.info().schemes[violations[i].setup.schemes[0]]) == isolated) {
                    made[i] = make_counterexample(model, violations[i]);
                }
            }
        });
    }
    return made;
}

}  // namespace skybid::study
