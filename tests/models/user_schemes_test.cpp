#include <gmock/gmock.h>

#include <array>
#include <numeric>
#include <set>

#include "host/models/catalogue.hpp"
#include "skybid/program.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

using testing::HasSubstr;

template <class Scheme>
Models with(std::type_identity_t<Scheme> scheme) {
    return all_models({{{"mine", "", Origin::user, ""}, std::move(scheme)}});
}

/// The user's function must score just as the built-in scheme that it copies.
void expect_copy_of(const char* built_in, const Scenario& scenario, const Models& models) {
    for (int trial = 0; trial < 3; ++trial) {
        const Node solution = solve(sample(scenario, trial), std::string(built_in) + ",mine", models);
        for (const Entry& metric : solution.at(built_in).at("metrics").entries()) {
            EXPECT_EQ(to_json(metric.value), to_json(solution.at("mine").at("metrics").at(metric.key))) << metric.key;
        }
    }
}

/// In a run the message must name the trial and a command; in an audit the outcome is a finding.
void expect_infeasible(const char* model, const char* changes, const Models& models, const char* flaw) {
    const Scenario scenario = scenario_of(model, changes, "mine", models);
    EXPECT_THAT([&] { Means(scenario, 1); },
                testing::ThrowsMessage<std::runtime_error>(
                    testing::AllOf(HasSubstr("in trial 0, the scheme mine decided something infeasible"),
                                   HasSubstr(flaw), HasSubstr(fmt::format("sample {} --trial 0 --seed 1", model)))));
    EXPECT_THAT(audit(sample(scenario, 0), "mine", models).at("mine feasibility").note, HasSubstr(flaw));
}

/// One UAV with one task worth 1, and one server whose cost is 0.4.
Names broken_properties(const double_auction::Scheme& scheme) {
    const Models models = with<double_auction::Scheme>(scheme);
    const Scenario scenario = scenario_of("double_auction",
                                          "uavs = 1, servers = 1, task_types = 1, task_probability = 1, "
                                          "idle_probability = 1, ask = 0.4, satisfaction_decay_per_s = 0");
    Names broken;
    for (const auto& [name, finding] : audit(sample(scenario, 0), "mine", models)) {
        if (finding.violations > 0) {
            broken.push_back(name);
        }
    }
    return broken;
}

TEST(UserSchemes, EachCheckOfTheAuctionsAuditCanFailAlone) {
    using double_auction::Market;
    using Trades = std::vector<double_auction::Trade>;
    EXPECT_EQ(broken_properties([](const Market&) { return Trades{{0, 0, 0, 0.5, 0.5}}; }), Names{});
    EXPECT_EQ(broken_properties([](const Market&) {
                  return Trades(2, {0, 0, 0, 0.5, 0.5});
              }),
              Names{"mine feasibility"});
    EXPECT_EQ(broken_properties([](const Market&) {
                  return Trades{{0, 0, 0, 1.5, 0.5}};
              }),
              Names{"mine individual_rationality"});
    EXPECT_EQ(broken_properties([](const Market&) {
                  return Trades{{0, 0, 0, 0.5, 0.3}};
              }),
              Names{"mine individual_rationality"});
    EXPECT_EQ(broken_properties([](const Market&) {
                  return Trades{{0, 0, 0, 0.5, 0.6}};
              }),
              Names{"mine budget_balance"});
    EXPECT_EQ(broken_properties([](const Market& market) {
                  return Trades{{0, 0, 0, market.bid(0, 0), 0.5}};
              }),
              Names{"mine truthfulness"});
    expect_infeasible("double_auction", "", with<double_auction::Scheme>([](const Market&) {
                          return Trades{{99, 0, 0, 0, 0}};
                      }),
                      "does not exist");
}

TEST(UserSchemes, TheExampleGetsTheWholeCommandLine) {
    const Sandbox box;
    EXPECT_THAT(box.must("posted_price run double_auction --backend cpu --sweep uavs=5,10 --trials 50 --out r"),
                HasSubstr("posted"));
    EXPECT_THAT(box.read("r/comparisons.csv"), HasSubstr("social_welfare,sbda_ld,posted,50"));
    EXPECT_THAT(box.must("posted_price audit double_auction --backend cpu --schemes posted --trials 5"),
                testing::ContainsRegex("posted +truthfulness +none of 5"));
    box.must(
        "posted_price ledger record double_auction --schemes posted --trials 2 && posted_price ledger verify "
        "chain.jsonl");
#ifdef SKYBID_WITH_MPI
    EXPECT_EQ(box.tables(mpirun(2) + "posted_price run double_auction --backend cpu --sweep uavs=5,10 --trials 50"),
              box.tables_in("r"));
#endif
}

TEST(UserSchemes, AStackelbergMatching) {
    const auto at_random = [](const stackelberg::Market& market) {
        std::vector<int> open(market.clusters);
        std::iota(open.begin(), open.end(), 0);
        std::vector<int> chosen;
        for (const float pick : market.random_picks) {
            chosen.push_back(open[static_cast<int>(pick * static_cast<float>(open.size()))]);
            std::erase(open, chosen.back());
        }
        return chosen;
    };
    expect_copy_of("rsa", scenario_of("stackelberg"), with<stackelberg::Scheme>(at_random));
    expect_infeasible("stackelberg", "users = 5", with<stackelberg::Scheme>([](const stackelberg::Market& market) {
                          return std::vector<int>(market.uavs);
                      }),
                      "both get cluster 0");
}

TEST(UserSchemes, AProcurementAuction) {
    using procurement::Award;
    using procurement::Market;
    const Models stingy = with<procurement::Scheme>([](const Market& market) {
        return std::vector<Award>{{0, market.bids[0].claim - 1}};
    });
    const Node file = sample(scenario_of("procurement", "slots = 3"), 0);
    const Node metrics = solve(file, "mine", stingy).at("mine").at("metrics");
    EXPECT_NEAR(metrics.at("uav_utility").number(), -3, 1e-9);
    EXPECT_EQ(metrics.at("working_share"), Node(1.0 / 15));
    EXPECT_EQ(audit(file, "mine", stingy).at("mine individual_rationality").violations, 3);
    expect_infeasible("procurement", "slots = 2", with<procurement::Scheme>([](const Market&) {
                          return std::vector<Award>(2, {0, 1});
                      }),
                      "the second that its UAV wins");
}

TEST(UserSchemes, ABargainingMatching) {
    const auto greedy = [](const bargaining::Market& market) {
        std::vector<bargaining::Vacancy> used(market.servers.size());
        std::set<int> busy_users;
        std::vector<int> granted;
        for (int i = 0; i < count_of(market.options); ++i) {
            const bargaining::Option& option = market.options[i];
            if (!granted.empty() && market.options[granted.back()].task == option.task) {
                continue;
            }
            if (option.server < 0) {
                if (busy_users.insert(option.user).second) {
                    granted.push_back(i);
                }
            } else if (used[option.server].idle_cores < market.servers[option.server].idle_cores &&
                       used[option.server].free_ghz + option.ghz <= market.servers[option.server].free_ghz) {
                used[option.server] = {used[option.server].idle_cores + 1, used[option.server].free_ghz + option.ghz};
                granted.push_back(i);
            }
        }
        return granted;
    };
    expect_copy_of("greedy", scenario_of("bargaining", "slots = 60"), with<bargaining::Scheme>(greedy));
    expect_infeasible("bargaining", "slots = 20", with<bargaining::Scheme>([](const bargaining::Market&) {
                          return std::vector{0, 0};
                      }),
                      "is the second for its task");
}

TEST(UserSchemes, AMissionWithThePapersPlanOrOnesOwn) {
    using namespace mission_planning;
    const char* one_pair = "uavs = 1, areas = 1, devices = 1, task_mbit = 1, device_cpu_ghz = 1";
    expect_copy_of("joint", scenario_of("mission_planning", one_pair),
                   with<mission_planning::Scheme>([](const Market&) {
                       return std::vector<Mission>{{0, 0}};
                   }));
    // The device does it all in 4 slots of 0.5 s, at 0.6 GHz.
    const auto stay_home = [](double clock_ghz) {
        return with<mission_planning::Scheme>([=](const Market&) {
            return std::vector<Mission>{
                {0,
                 0,
                 {std::vector(4, std::array{100.0, 100.0}), {0, 0, 0, 0}, {0, 0, 0, 0}, {0, 0, 0, 0}, {clock_ghz}}}};
        });
    };
    const Node metrics =
        solve(sample(scenario_of("mission_planning", one_pair), 0), "mine", stay_home(0.6)).at("mine").at("metrics");
    EXPECT_EQ(metrics.at("completion_s"), Node(2));
    EXPECT_NEAR(metrics.at("device_energy_j").number(), 2 * 0.216, 1e-12);
    expect_infeasible("mission_planning", one_pair, stay_home(0.5), "breaks the constraint task");
}

TEST(UserSchemes, AnExceptionNamesItsOwnTrialWithinABatch) {
    const Scenario plain = scenario_of("procurement", "slots = 2, users = 5, uavs = 1");
    const auto marker =
        static_cast<float>(sample(plain, 3).at("market").at("slots").items()[1].at("unit_costs").items()[0].number());
    const Models models = with<procurement::Scheme>([=](const procurement::Market& market) {
        return market.uavs[0].unit_price == marker ? throw std::logic_error("unlucky")
                                                   : std::vector<procurement::Award>();
    });
    EXPECT_THAT([&] { Means(scenario_of("procurement", "slots = 2, users = 5, uavs = 1", "mine", models), 8); },
                testing::ThrowsMessage<std::runtime_error>(
                    testing::AllOf(HasSubstr("in trial 3, the scheme mine threw: unlucky"),
                                   HasSubstr("--trial 3 --seed 1 --set uavs=1 --set users=5 --set slots=2"))));
}

}  // namespace
}  // namespace skybid::test
