#include "tests/support/experiments.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <optional>

#include "host/base/bytes.hpp"
#include "host/engine/execute.hpp"
#include "host/engine/tally_builder.hpp"
#include "host/io/overrides.hpp"
#include "host/io/scenario_file.hpp"
#include "host/io/toml.hpp"
#include "host/models/catalogue.hpp"
#include "host/stats/intervals.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

void choose_schemes(Scenario& scenario, const std::string& schemes) {
    scenario.schemes = usual_schemes(scenario.info());
    apply_overrides(scenario, {.schemes = schemes.empty() ? std::nullopt : std::optional(schemes)});
}

Job job_of(Scenario scenario, u64 trials, Task task) {
    scenario.trials = trials;
    return {std::move(scenario), task};
}

Progress run(const Job& job) {
    StopFlag stop;
    return execute(job, choose_hardware({.backend = Backend::cpu}, job), stop).progress;
}

template <class Use>
auto with_market(const Node& file, const std::string& schemes, const Models& among, Use use) {
    const Document document{"market", file};
    Scenario scenario = read_market_header(among, Field(document));
    choose_schemes(scenario, schemes);
    Setup setup = scenario.setup(0);
    setup.given_trial = read_market_trial(Field(document));
    OneMarket market(*scenario.model, setup, {}, Field(document)["market"]);
    return use(scenario, market);
}

int slot_of(const Scenario& scenario, const std::string& scheme) {
    const int index = find_name(names_of(scenario.info().schemes), scheme);
    return static_cast<int>(std::find(scenario.schemes.begin(), scenario.schemes.end(), index) -
                            scenario.schemes.begin());
}

}  // namespace

const Models& models() {
    static const Models all = all_models();
    return all;
}

Scenario scenario_of(const std::string& model, const std::string& changes, const std::string& schemes,
                     const Models& among) {
    const Document document{model,
                            Node::Table{{"model", model}, {"parameters", parse_toml_value("{" + changes + "}")}}};
    Scenario scenario = read_scenario(among, Field(document));
    choose_schemes(scenario, schemes);
    return scenario;
}

Node sample(const Scenario& scenario, u64 trial) {
    Setup setup = scenario.setup(0);
    setup.schemes.clear();
    return OneMarket(*scenario.model, setup, {}, trial).file();
}

Node solve(const Node& file, const std::string& schemes, const Models& among) {
    return with_market(file, schemes, among,
                       [](const Scenario& /*scenario*/, OneMarket& market) { return market.solution().at("schemes"); });
}

Means::Means(Scenario scenario, u64 trials)
    : job_(job_of(std::move(scenario), trials, Task::run)), totals_(run(job_).totals(0)) {}

const Moments& Means::of(const std::string& scheme, const std::string& metric) const {
    return totals_.columns.at(job_.points[0].columns.metric(slot_of(job_.scenario, scheme),
                                                            find_name(names_of(job_.scenario.info().metrics), metric)));
}

double Means::series(const std::string& scheme, int index, int step) const {
    return totals_.columns.at(job_.points[0].columns.step(slot_of(job_.scenario, scheme), index, step)).mean;
}

void Means::expect(const std::string& scheme, const std::string& metric, double mean, double half) const {
    EXPECT_NEAR(of(scheme, metric).mean, mean, half + half_width(of(scheme, metric))) << scheme << " " << metric;
}

Totals totals_of(const std::vector<double>& values, u64 first_trial, int batch) {
    const PointPlan plan{{.schemes = 1, .metrics = 1}, 1, 1, first_trial > 0 ? static_cast<int>(first_trial) : 1 << 30};
    const std::unique_ptr<Stream> device = open_stream({});
    const std::unique_ptr<Stream> host = open_stream({});
    const Sheet sheet(*device, *host, Matching::device, plan.rows(), batch);
    TallyBuilder builder(plan, sheet, Trials::dropped);
    builder.begin({0, first_trial, values.size()});
    for (int first = 0; first < count_of(values); first += batch) {
        const int count = min(batch, count_of(values) - first);
        std::copy_n(values.begin() + first, count, sheet.rows().values);
        builder.add(count);
    }
    const Tally tally = builder.finish();
    Totals totals{values.size(), {Moments()}};
    tally.blocks.add_to(totals.columns);
    unpack(tally.sketches, totals.sketches);
    return totals;
}

std::map<std::string, AuditRow> audit(Scenario scenario, u64 trials) {
    const Job job = job_of(std::move(scenario), trials, Task::audit);
    std::map<std::string, AuditRow> rows;
    for (const AuditRow& row : audit_rows(job, run(job))) {
        rows[job.scenario.scheme_name(row.slot) + " " + job.scenario.info().properties[row.property].name] = row;
    }
    return rows;
}

std::map<std::string, Finding> audit(const Node& file, const std::string& schemes, const Models& among) {
    return with_market(file, schemes, among, [](const Scenario& scenario, OneMarket& market) {
        const Findings findings = market.audit();
        std::map<std::string, Finding> found;
        for (const AuditRow& row : audit_rows(scenario, findings)) {
            found[scenario.scheme_name(row.slot) + " " + scenario.info().properties[row.property].name] =
                findings.at(row.slot, row.property);
        }
        return found;
    });
}

Node case_file(const std::string& model, const std::string& name) {
    return read_json_file(source_path(fmt::format("tests/cases/{}/{}.json", model, name))).root;
}

int disagreements(const Scenario& scenario, int markets, const Reference& reference, double tolerance) {
    Names schemes;
    for (int slot = 0; slot < count_of(scenario.schemes); ++slot) {
        schemes.push_back(scenario.scheme_name(slot));
    }
    int count = 0;
    for (int trial = 0; trial < markets; ++trial) {
        OneMarket market(*scenario.model, scenario.setup(0), {}, trial);
        const Row row = market.measure();
        const std::vector<std::vector<double>> expected = reference(market.file(), schemes);
        std::string first;
        for (int slot = 0; slot < count_of(schemes); ++slot) {
            for (int metric = 0; metric < count_of(expected[slot]) && first.empty(); ++metric) {
                const double ours = row.metrics(slot)[metric];
                const double theirs = expected[slot][metric];
                if (is_defined(ours) != is_defined(theirs) ||
                    std::abs(ours - theirs) > tolerance * (1 + std::abs(theirs))) {
                    first = fmt::format("trial {}, {} {}: {} against {}\n", trial, schemes[slot],
                                        scenario.info().metrics[metric].name, ours, theirs);
                }
            }
        }
        fmt::print("{}", first);
        count += first.empty() ? 0 : 1;
    }
    return count;
}

}  // namespace skybid::test
