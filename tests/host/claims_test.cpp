#include <gmock/gmock.h>

#include <random>
#include <set>

#include "host/io/toml.hpp"
#include "host/study/study.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

using claims::Verdict;
using testing::HasSubstr;

/// About sbda_ld, at four fleets.
claims::Claim claim_with(const std::string& keys) {
    const Document document = parse_toml("[[claim]]\ntext = 'x'\nsweep = { uavs = [1, 2, 3, 4] }\n" + keys, "test");
    return claims::read_claims(scenario_of("double_auction"), Field(document)["claim"]).at(0);
}

/// On normal trials that share a large part, with these true means for sbda_ld and 10 for every other scheme.
Verdict verdict_on(const claims::Claim& claim, std::array<double, 4> means, u64 seed, int trials = 200) {
    std::mt19937_64 bits(seed);
    std::normal_distribution<double> noise;
    std::vector<double> shared(trials);
    std::generate(shared.begin(), shared.end(), [&] { return 3 * noise(bits); });
    std::map<std::pair<int, int>, std::vector<double>> columns;
    const auto values = [&](int point, int scheme, int /*metric*/) {
        std::vector<double>& column = columns[{point, scheme}];
        for (int trial = count_of(column); trial < trials; ++trial) {
            column.push_back((scheme == claim.scheme ? means.at(point) : 10) + shared[trial] + noise(bits));
        }
        return std::span<const double>(column);
    };
    return judge(claim, values).verdict;
}

int count_verdicts(const std::string& keys, std::array<double, 4> means, Verdict verdict) {
    const claims::Claim claim = claim_with(keys);
    int count = 0;
    for (u64 seed = 0; seed < 1000; ++seed) {
        count += verdict_on(claim, means, seed, 30) == verdict ? 1 : 0;
    }
    return count;
}

// Each claim is false, or true, by a hair at the points that matter, which is the rule's worst case.
TEST(Claims, AFalseOneHoldsNoMoreOftenThanTheLevel) {
    EXPECT_LE(count_verdicts("above = 'tim'", {10, 20, 20, 20}, Verdict::holds), 50);
    EXPECT_LE(count_verdicts("above = ['tim', 'bda']", {10, 10, 10, 10}, Verdict::holds), 50);
    EXPECT_LE(count_verdicts("above = 'tim'\nby = [0.5, 3]", {14.999, 20, 20, 20}, Verdict::holds), 50);
    EXPECT_LE(count_verdicts("above = 'tim'\nby_up_to = [1, 3]", {19.99, 19.99, 19.99, 19.99}, Verdict::holds), 50);
    EXPECT_LE(count_verdicts("at_least = 10", {9.999, 20, 20, 20}, Verdict::holds), 50);
    EXPECT_LE(count_verdicts("rises = 'uavs'", {10, 20, 20, 30}, Verdict::holds), 50);
    EXPECT_LE(count_verdicts("peaks = 'uavs'\nat = 2", {10, 20, 20, 10}, Verdict::holds), 50);
}

TEST(Claims, ATrueOneFailsNoMoreOftenThanTheLevel) {
    EXPECT_LE(count_verdicts("above = ['tim', 'bda', 'sbda']", {10.001, 10.001, 10.001, 10.001}, Verdict::fails), 50);
    EXPECT_GE(count_verdicts("above = 'tim'", {12, 12, 12, 12}, Verdict::holds), 990);
}

TEST(Claims, EachKindGetsItsKnownVerdict) {
    const std::vector<std::tuple<std::string, std::array<double, 4>, Verdict>> cases{
        {"above = 'tim'", {11, 11, 11, 9}, Verdict::fails},
        {"below = 'tim'", {9, 9, 9, 9}, Verdict::holds},
        {"above = 'tim'\naverage_over = 'uavs'", {11, 11, 11, 9}, Verdict::holds},
        {"above = 'tim'\nby = [0.3, 0.36]", {13.3, 13.3, 13.3, 13.3}, Verdict::holds},
        {"above = 'tim'\nby = [0.3, 0.36]", {13.3, 11, 13.3, 13.3}, Verdict::direction_only},
        {"above = 'tim'\nby = [0.3, 0.36]", {13.3, 10, 13.3, 13.3}, Verdict::fails},
        {"above = 'tim'\nby = [0.3, 0.36]", {13.3, 13, 13.3, 13.3}, Verdict::unresolved},
        {"above = 'tim'\nby_up_to = 0.5", {11, 12, 15, 13}, Verdict::holds},
        {"above = 'tim'\nby_up_to = 0.5", {11, 12, 12, 13}, Verdict::direction_only},
        {"within = 2\nrelative_to = 'tim'", {20, 20, 20, 20}, Verdict::holds},
        {"within = 30\ntimes = 3\nless = 'tim'", {20, 20, 20, 20}, Verdict::holds},
        {"at_most = 15", {10, 10, 16, 10}, Verdict::fails},
        {"falls = 'uavs'", {14, 13, 12, 11}, Verdict::holds},
        {"rises = 'uavs'", {11, 13, 12, 14}, Verdict::fails},
        {"dips = 'uavs'\nat = 3", {14, 13, 12, 13}, Verdict::holds},
        {"levels_off = 'uavs'", {10, 13, 14, 14}, Verdict::holds},
        {"levels_off = 'uavs'", {10, 11, 13, 16}, Verdict::fails},
        {"levels_off = 'uavs'", {10, 20, 19, 18.5}, Verdict::holds},
        {"levels_off = 'uavs'", {10, 20, 17, 17}, Verdict::fails},
        {"at_most = -1\nrelative_to = 'tim'", {-20, -20, -20, -20}, Verdict::holds},
        {"within = [20, 30]\nabout = true", {18.5, 20, 30, 32.5}, Verdict::holds},
        {"within = [20, 30]\nabout = true", {17.5, 20, 30, 32.5}, Verdict::fails},
        {"within = 20\nabout = true", {20, 20, 20, 22.5}, Verdict::fails},
        {"steady = 'uavs'", {10, 10.5, 9.5, 10}, Verdict::holds},
        {"steady = 'uavs'", {10, 10.5, 8, 10}, Verdict::fails}};
    for (const auto& [keys, means, verdict] : cases) {
        EXPECT_EQ(verdict_on(claim_with(keys), means, 1, 5000), verdict) << keys;
    }
}

TEST(Claims, APropertyNeedsEnoughMarkets) {
    const claims::Claim claim = claim_with("property = 'feasibility'");
    const auto verdict = [&](claims::Violations last) {
        return judge(claim, std::array<claims::Violations, 4>{{{100, 0}, {100, 0}, {100, 0}, last}}).verdict;
    };
    EXPECT_EQ(verdict({100, 0}), Verdict::holds);
    EXPECT_EQ(verdict({5, 0}), Verdict::unresolved);
    EXPECT_EQ(verdict({0, 0}), Verdict::unresolved);
    EXPECT_EQ(verdict({100'000, 1}), Verdict::fails);
}

TEST(Claims, SettingsAreALatinHypercubeWithNoTwoParametersTied) {
    constexpr int count = 32;
    std::vector<claims::Uncertain> parameters;
    for (const ParameterInfo& parameter : scenario_of("bargaining").info().parameters) {
        parameters.push_back({&parameter});
    }
    const std::vector<std::vector<double>> settings = claims::spread_settings(count, parameters);
    for (int a = 0; a < count_of(parameters); ++a) {
        std::set<double> cells;
        for (const std::vector<double>& setting : settings) {
            cells.insert(setting[a] * count - 0.5);
        }
        EXPECT_THAT(cells, testing::AllOf(testing::SizeIs(count), testing::Contains(0), testing::Contains(count - 1)));
        for (int b = 0; b < a; ++b) {
            std::set<std::pair<bool, bool>> halves;
            for (const std::vector<double>& setting : settings) {
                halves.emplace(setting[a] < 0.5, setting[b] < 0.5);
            }
            EXPECT_EQ(halves.size(), 4) << parameters[a].parameter->name << " " << parameters[b].parameter->name;
        }
    }
}

TEST(Claims, NoSpreadIsNoCertainty) {
    // Every scheme has this value in every trial, but for sbda_ld's rounding.
    const auto judged = [](const std::string& keys, int trials) {
        const claims::Claim claim = claim_with(keys);
        const std::vector<double> own(trials, 0.1 + 0.2);
        const std::vector<double> other(trials, 0.3);
        return judge(claim, [&](int /*point*/, int scheme, int /*metric*/) {
            return std::span<const double>(scheme == claim.scheme ? own : other);
        });
    };
    for (const char* keys : {"above = 'tim'", "below = 'tim'", "above = 'tim'\nor_equal = true", "at_most = 0.3",
                             "at_least = 1\nrelative_to = 'tim'", "at_most = 0\nless = 'tim'", "rises = 'uavs'"}) {
        EXPECT_EQ(judged(keys, 500).verdict, Verdict::unresolved) << keys;
        EXPECT_THAT(judged(keys, 500).where, HasSubstr("exactly on its bound in all 500 trials")) << keys;
    }
    for (const auto& [keys, verdict] :
         {std::pair("at_most = 1", Verdict::holds), std::pair("at_least = 1", Verdict::fails),
          std::pair("steady = 'uavs'", Verdict::holds)}) {
        EXPECT_EQ(judged(keys, 35).verdict, Verdict::unresolved) << keys;
        EXPECT_EQ(judged(keys, 36).verdict, verdict) << keys;
    }
}

/// Under bda, buyers lose once they overbid enough; the other three parameters matter little or not at all.
const char* const planted_claim = R"(model = "double_auction"
trials = 300
[[claim]]
text = "Buyers gain, <b>\"always\"</b>"
scheme = "bda"
metric = "buyer_utility"
at_least = 0
[uncertain]
completion_weight = { from = 0, to = 1 }
radius_m = { from = 190, to = 210 }
overbid = { from = [0, 0], to = [0, 1] }
seller_choice = ["best_gain", "highest_losing_bid"]
)";

TEST(Claims, APlantedDeciderIsFound) {
    const Sandbox box;
    box.write("c.toml", planted_claim);
    EXPECT_THAT(box.must("skybid claims c.toml --robustness 16 --backend cpu --out c"),
                HasSubstr("decided by overbid"));
    const Names lines = split(box.read("c/claims.csv"), '\n');
    EXPECT_EQ(lines[0], "claim,source,stated,measured,ci_low,ci_high,verdict,share_holding,decided_by");
    EXPECT_THAT(lines[1], testing::ContainsRegex(",0\\.[345][0-9]*,overbid$"));
    EXPECT_THAT(box.read("c/report.html"), testing::AllOf(HasSubstr("&lt;b&gt;"), testing::Not(HasSubstr("<b>"))));
    EXPECT_TRUE(box.has("c/figures/claim_1_by_overbid.svg"));
}

TEST(Claims, ThreadsRanksAndContinuingChangeNoByte) {
    const Sandbox box;
    box.write("c.toml", planted_claim);
    const std::string command = "skybid claims c.toml --robustness 2 --backend cpu --quiet ";
    box.must(command + "--threads 1 --out a");
    box.must(command + "--trials 100 --out b && " + command + "--trials 1000 --out b && " + command + "--out b");
    EXPECT_EQ(box.read("b/claims.csv"), box.read("a/claims.csv"));
#ifdef SKYBID_WITH_MPI
    box.must(mpirun(2) + command + "--out c");
    EXPECT_EQ(box.read("c/claims.csv"), box.read("a/claims.csv"));
#endif
    EXPECT_THAT(box.shell(command + "--seed 2 --out a").err, HasSubstr("claims of another scenario"));
    EXPECT_EQ(box.shell("skybid run double_auction --trials 2 --out a").status, 2);
}

TEST(Claims, BadOnesAreRefusedWithTheirLine) {
    const Sandbox box;
    for (const auto& [keys, message] : std::map<std::string, std::string>{
             {"abvoe = 'tim'", "did you mean above"},
             {"", "needs exactly one of"},
             {"above = 'tim'\nrises = 'uavs'", "needs exactly one of"},
             {"within = [0, 1]\nat_least = 3", "stands beside another size"},
             {"above = 'tim'\nabout = true", "has no size to widen"},
             {"rises = 'uavs'", "is not swept"},
             {"above = 'sbda_ld'", "the claim's own scheme"},
             {"property = 'feasibility'\nby = 1", "does not go with property"},
             {"above = 'tim'\n[uncertain]\nuavs = { from = 0, to = 9, log = true }", "both ends above 0"}}) {
        box.write("c.toml", "model = 'double_auction'\n[[claim]]\ntext = 'x'\n" + keys);
        const Finished finished = box.shell("skybid claims c.toml");
        EXPECT_EQ(finished.status, 2);
        EXPECT_THAT(finished.err, testing::AllOf(HasSubstr("c.toml:"), HasSubstr(message)));
    }
    EXPECT_THAT(box.shell("skybid claims double_auction/headline").err, HasSubstr("has no [[claim]]"));
}

TEST(Claims, EveryConstantOfOursIsUncertain) {
    for (const auto& model : models()) {
        const ScenarioFile file(models(), study::claims_source(models(), model->info().name));
        for (const ParameterInfo& parameter : model->info().parameters) {
            // These two choose an experiment, and are no constants.
            if (parameter.help.find("(ours") != std::string::npos && parameter.name != "minute" &&
                parameter.name != "pricing") {
                EXPECT_TRUE(Field(file.document)["uncertain"].find(parameter.name)) << parameter.name;
            }
        }
    }
}

}  // namespace
}  // namespace skybid::test
