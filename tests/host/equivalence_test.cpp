#include <gmock/gmock.h>

#include <algorithm>
#include <random>

#include "host/base/error.hpp"
#include "host/base/text.hpp"
#include "tests/support/sandbox.hpp"

// Two ways to ask the same thing give the same numbers.
namespace skybid::test {
namespace {

class Equivalence : public testing::Test {
  protected:
    /// "[b, a, c]"
    std::string shuffled(Names items, std::string_view separator = ", ", bool is_list = true) {
        std::shuffle(items.begin(), items.end(), chance);
        return is_list ? "[" + join(items, separator) + "]" : join(items, separator);
    }

    /// The rows of a command's tables, in an order of their own.
    std::string sorted_rows(const std::string& command, const std::string& scenario) {
        box.write("s.toml", scenario);
        return box.must(
            fmt::format("skybid {} s.toml --backend cpu --quiet --overwrite --out r && sort r/*.csv", command));
    }

    template <class Scenario>
    void expect_no_order_matters(const std::string& command, Scenario scenario) {
        const std::string first = sorted_rows(command, scenario());
        for (int order = 0; order < 3; ++order) {
            const std::string other = scenario();
            EXPECT_EQ(sorted_rows(command, other), first) << other;
        }
    }

    std::mt19937 chance{1};
    Sandbox box;
};

TEST_F(Equivalence, TheOrderOfSchemesAndSweptValuesChangesNoNumber) {
    const std::vector<std::tuple<std::string, std::string, Names>> models{
        {"double_auction", "servers = 5", {"'tim'", "'bda'", "'sbda'", "'sbda_ld'", "'optimal'", "'truthful'"}},
        {"stackelberg", "users = 12, generations = 3", {"'dara'", "'rsa'", "'rsfp'", "'gaa'", "'optimal'"}},
        {"procurement", "slots = 2, users = 20", {"'ptero'", "'greedy'", "'trac'", "'truthful'", "'optimal'"}},
        {"bargaining", "slots = 12", {"'tjcct'", "'local'", "'game'", "'cooperative'", "'optimal'"}},
        {"mission_planning", "areas = 2, devices = 2, task_mbit = 0.3", {"'joint'", "'fixed_time'", "'optimal'"}}};
    for (const auto& model : models) {
        for (const char* command : {"run --keep-trials", "audit"}) {
            expect_no_order_matters(command, [&] {
                return fmt::format("model = '{}'\ntrials = 3\nparameters = {{{}}}\nschemes = {}\nsweep.uavs = {}",
                                   std::get<0>(model), std::get<1>(model), shuffled(std::get<2>(model)),
                                   shuffled({"1", "2", "3"}));
            });
        }
    }
}

TEST_F(Equivalence, TheOrderOfClaimsAndOfTheirListsChangesNoNumber) {
    expect_no_order_matters("claims --robustness 7", [&] {
        Names claims;
        for (const std::string& keys : Names{
                 "rises = 'uavs'", "falls = 'servers'", "peaks = 'uavs', at = 4", "levels_off = 'uavs'",
                 "steady = 'servers'", "at_least = 0.5, average_over = 'uavs'", "property = 'truthfulness', trials = 2",
                 "by = [0, 0.5], above = " + shuffled({"'tim'", "'bda'", "'sbda'"})}) {
            claims.push_back(fmt::format("{{text = '{}', stated = 'so', {}}}", claims.size(), keys));
        }
        const std::string uavs = "uavs = " + shuffled({"2", "4", "8", "9"});
        const std::string servers = "servers = " + shuffled({"3", "6"});
        const std::string uncertain =
            shuffled({"task_types = " + shuffled({"1", "2", "6"}), "overbid = {from = 0, to = 2}",
                      "idle_probability = {from = 0.1, to = 0.9}", "uavs = [1, 2]"},
                     "\n", false);
        return fmt::format("model = 'double_auction'\ntrials = 40\nclaim = {}\n[sweep]\n{}\n{}\n[uncertain]\n{}",
                           shuffled(claims), uavs, servers, uncertain);
    });
}

TEST_F(Equivalence, AnOptionEqualsWritingItInTheFile) {
    const Names values{"uavs=3",          "servers=6",    "ask=[0.1,0.4]",           "task_types=2",
                       "channel='urban'", "noise_w=1e-7", "task_sizes_kbit=[50,900]"};
    const std::string start = "model = 'double_auction'\nclaim = [{text = 'x', above = 'tim'}]\n";
    for (int round = 0; round < 4; ++round) {
        Names chosen;
        std::sample(values.begin(), values.end(), std::back_inserter(chosen), 3, chance);
        std::string options = fmt::format(" --trials 4 --seed {} --sweep radius_m=90,50", round);
        for (const std::string& value : chosen) {
            options += " --set " + shell_word(value);
        }
        box.write("plain.toml", start + "trials = 9\nsweep.radius_m = [7]\n");
        box.write("full.toml",
                  start + fmt::format("trials = 4\nseed = {}\nsweep.radius_m = [90, 50]\nparameters = {{{}}}", round,
                                      join(chosen)));
        for (const std::string command :
             {"run {} --out o && cat o/*.csv o/figures/*", "audit {} --out o && cat o/*.csv o/counterexamples/*",
              "claims {} --out o && cat o/*.csv", "sample {}", "ledger record {} --out o && cat o"}) {
            const auto output = [&](const std::string& given) {
                return box.must("rm -rf o; skybid " +
                                fmt::format(fmt::runtime(command), given + " --quiet --backend cpu"));
            };
            EXPECT_EQ(output("plain.toml" + options), output("full.toml")) << command << options;
        }
    }
    box.must("skybid sample double_auction > m.json && skybid sample double_auction --set noise_w=1e-6 > set.json");
    EXPECT_EQ(box.must("skybid solve m.json --set noise_w=1e-6"), box.must("skybid solve set.json"));
    EXPECT_EQ(box.tables("skybid audit m.json --set noise_w=1e-6"), box.tables("skybid audit set.json"));
}

TEST_F(Equivalence, ARecordRepeatsItsRun) {
    box.write("in/sites.csv", "x,y\n0,10\n50,80\n90,30\n20,60\n");
    box.write("in/s.toml",
              "model = 'double_auction'\nparameters.servers = 3\ndata = {places = 'sites.csv', unit = 'm'}");
    for (const std::string arguments : {"in/s.toml --trials 5000 --precision 9% --sweep uavs=9,4 --sweep ask=0.2,0.1 "
                                        "--seed 3 --schemes tim,sbda --subject sbda",
                                        "procurement/own_trace --trials 2 --set slots=2"}) {
        box.must("skybid run " + arguments + " --backend cpu --overwrite --out out/r");
        box.must("python3 -m json.tool --sort-keys out/r/run.json sorted && mv sorted out/r/run.json");
        const Finished again = box.shell("cd out && skybid run r/run.json --backend cpu --overwrite --out again");
        EXPECT_EQ(box.tables_in("out/again"), box.tables_in("out/r"));
        EXPECT_THAT(again.err, testing::Not(testing::HasSubstr("may not be the same")));
    }
    box.must("skybid run in/s.toml --trials 2 --backend cpu --out first && echo 70,0 >> in/sites.csv");
    EXPECT_THAT(box.shell("skybid run first/run.json --backend cpu").err, testing::HasSubstr("the data have changed"));
}

}  // namespace
}  // namespace skybid::test
