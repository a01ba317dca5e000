#include <gmock/gmock.h>

#include "host/models/catalogue.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/papers_schemes.hpp"

namespace skybid::test {
namespace {

template <class Scheme>
Models with_full(std::type_identity_t<Scheme> scheme) {
    return all_models({{{"mine", "", Origin::user, ""}, std::move(scheme)}});
}

/// In a run, on every metric.
void expect_results_of(const std::string& built_in, const char* model, const char* changes, const Models& models,
                       u64 trials, double tolerance = 0) {
    const Scenario scenario = scenario_of(model, changes, built_in + ",mine", models);
    const Means means(scenario, trials);
    for (const Quantity& metric :
         std::span(scenario.info().metrics).first(scenario.model->shape(scenario.setup(0)).metrics)) {
        const Moments& theirs = means.of(built_in, metric.name);
        EXPECT_EQ(means.of("mine", metric.name).count, theirs.count) << metric.name;
        EXPECT_NEAR(means.of("mine", metric.name).mean, theirs.mean, tolerance * std::abs(theirs.mean)) << metric.name;
    }
}

TEST(FromOutside, SbdaLd) {
    expect_results_of("sbda_ld", "double_auction", "", with_full<double_auction::full::Scheme>(outside::sbda_ld), 40,
                      1e-14);
}

TEST(FromOutside, Dara) {
    expect_results_of("dara", "stackelberg", "", with_full<stackelberg::full::Scheme>(outside::dara), 40);
}

TEST(FromOutside, RsfpWithItsOwnPrices) {
    expect_results_of("rsfp", "stackelberg", "", with_full<stackelberg::full::Scheme>(outside::rsfp), 40);
}

TEST(FromOutside, PteroWithItsMemory) {
    expect_results_of("ptero", "procurement", "slots = 12", with_full<procurement::full::Scheme>(outside::ptero), 5);
}

TEST(FromOutside, TjcctWithItsOwnTerms) {
    expect_results_of("tjcct", "bargaining", "slots = 95", with_full<bargaining::full::Scheme>(outside::tjcct), 20);
}

TEST(FromOutside, CooperativeWithItsOwnMoves) {
    expect_results_of("cooperative", "bargaining", "slots = 95, area_m = 150",
                      with_full<bargaining::full::Scheme>(outside::cooperative), 20, 1e-5);
}

TEST(FromOutside, Joint) {
    expect_results_of("joint", "mission_planning", "", with_full<mission_planning::full::Scheme>(outside::joint), 4);
}

TEST(FromOutside, TheAuditFindsWhatItFindsInTheBuiltInScheme) {
    const auto expect_findings_of = [](const std::string& built_in, const char* model, const char* changes,
                                       const Models& models) {
        const auto rows = audit(scenario_of(model, changes, built_in + ",mine", models), 2);
        int violations = 0;
        for (const auto& [name, row] : rows) {
            if (name.starts_with("mine ")) {
                const AuditRow& theirs = rows.at(built_in + name.substr(4));
                EXPECT_EQ(row.failed_cases, theirs.failed_cases) << name;
                EXPECT_NEAR(row.worst, theirs.worst, 1e-9) << name;
                violations += static_cast<int>(row.failed_cases);
            }
        }
        EXPECT_GT(violations, 0) << model;
    };
    expect_findings_of("sbda_ld", "double_auction", "uavs = 6, servers = 6",
                       with_full<double_auction::full::Scheme>(outside::sbda_ld));
    expect_findings_of("dara", "stackelberg", "", with_full<stackelberg::full::Scheme>(outside::dara));
    expect_findings_of("ptero", "procurement", "slots = 4, uavs = 4, users = 20, alpha = 0.1",
                       with_full<procurement::full::Scheme>(outside::ptero));
    expect_findings_of("tjcct", "bargaining", "slots = 40", with_full<bargaining::full::Scheme>(outside::tjcct));
}

TEST(Turn, HasTheTrialAndRandomNumbersThatASampleRepeats) {
    const Models models = with_full<double_auction::full::Scheme>([](const double_auction::Market&, Turn& turn) {
        const double first = turn.uniform();
        return std::vector<double_auction::Trade>{
            {0, 0, 0, static_cast<double>(turn.trial()) + first, first + turn.uniform()}};
    });
    Scenario scenario = scenario_of("double_auction", "task_probability = 1, idle_probability = 1", "mine", models);
    scenario.seed = 9;
    // The surplus is the trial's number less one uniform number.
    const Moments surplus = Means(scenario, 4000).of("mine", "auctioneer_surplus");
    EXPECT_NEAR(surplus.mean, 3999.0 / 2 - 0.5, 4 * std::sqrt(1.0 / 12 / 4000));
    const Node last = solve(sample(scenario, 3999), "mine", models).at("mine").at("metrics");
    EXPECT_EQ(last.at("auctioneer_surplus").number(), surplus.greatest);
}

TEST(Turn, NamesAParameterThatDoesNotExist) {
    const Models models = with_full<double_auction::full::Scheme>([](const double_auction::Market&, Turn& turn) {
        EXPECT_THAT(turn.parameter_list("ask"), testing::ElementsAre(0.25, 0.5));
        return std::vector<double_auction::Trade>(static_cast<int>(turn.parameter("uav")));
    });
    EXPECT_THAT([&] { Means(scenario_of("double_auction", "ask = [0.25, 0.5]", "mine", models), 1); },
                testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr("no parameter uav; did you mean uavs?")));
}

}  // namespace
}  // namespace skybid::test
