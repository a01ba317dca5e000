#include <gmock/gmock.h>

#include "host/base/json.hpp"
#include "host/io/csv.hpp"
#include "tests/fuzz/readers.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

using testing::HasSubstr;

class Refusals : public testing::Test {
  protected:
    void expect(const std::string& command, const std::string& message) const {
        const Finished refused = box.shell(command);
        EXPECT_EQ(refused.status, 2) << command;
        EXPECT_THAT(refused.err, HasSubstr(message)) << command;
        EXPECT_EQ(refused.out, "") << command;
        EXPECT_FALSE(box.has("results")) << command;
    }

    void expect_of_scenario(const std::string& text, const std::string& message) const {
        box.write("s.toml", text);
        expect("skybid run s.toml", message);
    }

    void expect_of_market(const std::string& text, const std::string& message) const {
        box.write("m.json", text);
        expect("skybid solve m.json", message);
    }

    Sandbox box;
};

TEST_F(Refusals, OptionsNameTheValueAndWhatIsAccepted) {
    expect("skybid", "name a command");
    expect("skybid rnu x", "did you mean run?");
    expect("skybid ledger", "name a command");
    expect("skybid run", "SCENARIO is required");
    expect("skybid run duble_auction", "did you mean double_auction?");
    expect("skybid models stackleberg", "did you mean stackelberg?");
    expect("skybid report nowhere", "nowhere holds no finished run");
    const std::string run = "skybid run double_auction ";
    expect(run + "--trails 5", "did you mean --trials?");
    expect(run + "--trials 0", "--trials: 0 is out of range; give a whole number from 1 to 1000000000000");
    expect(run + "--trials 1e13", "out of range");
    expect(run + "--trials 2.5", "give a whole number");
    expect(run + "--seed -1", "--seed: -1 is out of range");
    expect(run + "--set uav=3", "did you mean uavs?");
    expect(run + "--set uavs", "give KEY=VALUE");
    expect(run + "--set altitude_m=-20", "altitude_m = -20 is out of range; give a number from 22.5 to 300");
    expect(run + "--set radius_m=nan", "is not a number");
    expect(run + "--set radius_m=inf", "out of range");
    expect(run + "--set 'ask=[2, 1]'", "runs backwards");
    expect(run + "--sweep uavs=5:1:1", "never lead from 5 to 1");
    expect(run + "--sweep uavs=5,5", "swept twice");
    expect(run + "--sweep radius_m=1:1e9:1", "the limit is 100,000");
    expect(run + "--sweep uavs=1:400:1 --sweep servers=1:400:1", "160,000 points");
    expect(run + "--schemes sbda,timm", "did you mean tim?");
    expect(run + "--precision 5", "such as 0.5%");
    expect(run + "--backend gpu", "Accepted: auto, cpu, cuda");
    expect(run + "--threads 0", "--threads: 0");
    expect(run + "--out /dev/null/x", "cannot use /dev/null/x");
    expect("SKYBID_CPU=sse " + run, "SKYBID_CPU=sse is unknown");
    expect("CUDA_VISIBLE_DEVICES= PTX_EMULATOR_DEVICES=0 " + run + "--backend cuda", "--backend cuda: ");
    expect("skybid run stackelberg --set population=7", "population = 7 is odd");
    expect("skybid run stackelberg --set pricing=exakt", "did you mean exact?");
    expect("skybid run double_auction/own_sites --set servers=81", "more than the 80 usable places");
    expect("skybid ledger record bargaining", "keeps no ledger");
}

TEST_F(Refusals, ScenariosNameTheFileAndLine) {
    expect_of_scenario("", "s.toml: model is missing");
    expect_of_scenario("model = 'double_auction'\n\n[parameters]\naltitude = 50",
                       "s.toml:4: unknown key altitude in parameters; did you mean altitude_m?");
    expect_of_scenario("model = 'double_auction'\n[sweep]\nuavs = [\n5,\n-1]",
                       "s.toml:5: sweep.uavs[1] = -1 is out of range");
    expect_of_scenario("model = 'double_auction'\n[[figure]]\nmetric = 'welfare'",
                       "s.toml:3: figure[0].metric = \"welfare\" is unknown; did you mean social_welfare?");
    expect_of_scenario("model = double_auction", "s.toml:1: `model = double_auction` is not valid TOML");
    expect_of_scenario("format = 2\nmodel = 'double_auction'", "is newer than this skybid");
    expect_of_scenario("model = 'mission_planning'\n[data]\nplaces = 'p.csv'", "which takes no data");
    expect_of_scenario("model = 'stackelberg'\n[data]\ntrace = 'p.csv'", "which takes `places`");
    expect_of_scenario("model = 'stackelberg'\n[data]\nplaces = 'p.csv'",
                       "s.toml:3: data.places = \"p.csv\" names no file");
    expect_of_scenario("x = " + std::string(100, '['), "nested more than 64 levels");
    expect_of_scenario(join(Names(100'000, "a"), ".") + " = 1", "nested more than 64 levels");
}

TEST_F(Refusals, MarketsNameTheField) {
    const auto market = [](const std::string& uavs) {
        return R"({"model": "double_auction", "market": {"task_types": 2, "servers": [{"idle_apps": [0], "ask": 0.1}],)"
               "\n"
               R"("uavs": [)" +
               uavs + "]}}";
    };
    expect_of_market(market(R"({"tasks": [0], "bids": [-1]})"),
                     "m.json:2: market.uavs[0].bids[0] = -1 is out of range");
    expect_of_market(market(R"({"tasks": [0], "bids": [1, 2]})"), "has 2 entries; give exactly 1");
    expect_of_market(market(R"({"tasks": [0], "bids": [1]}, {"tasks": [0]})"), "give bids for all UAVs or for none");
    expect_of_market(market(R"({"tasks": [0, 0]})"), "is repeated");
    expect_of_market(market(R"({"tasks": [2]})"), "from 0 to 1");
    expect_of_market(market(R"({"task": [1]})"), "did you mean tasks?");
    expect_of_market(market(R"({"tasks": [1], "tasks": [1]})"), "stands twice");
    expect_of_market(market(R"({"tasks": [1], "x_m": 1e999})"), "m.json:2: not valid JSON");
    expect_of_market(std::string(100'000, '['), "nested more than 64 levels");
    box.write("m.json", market("{}"));
    expect("skybid run m.json", "is JSON, but a scenario is TOML");
    expect("skybid solve nothing.json", "cannot read nothing.json: No such file");
}

TEST_F(Refusals, WhatPassesALimitIsRefusedUnderAMemoryCapSlow) {
    const std::string capped = "ulimit -v 1000000; timeout 60 skybid ";
    box.write("s.toml", "model = 'bargaining'\n[data]\ntrace = 'bomb.gz'");
    box.must(
        "truncate -s 17M big.toml && truncate -s 1100M big.json && head -c 100000000 /dev/zero | tr '\\0' '\\n' | gzip "
        "-1 > part && cat $(yes part | head -11) > bomb.gz || true");
    box.must("yes 0, | head -c 60000000 > wide.json || true");
    expect(capped + "run big.toml", "more than 16 MB");
    expect(capped + "solve big.json", "more than 1 GB");
    expect(capped + "solve wide.json", "needs about");
    expect(capped + "run s.toml", "unpacks to more than 1 GB");
    expect(capped + "run /dev/zero", "more than 16 MB");
    expect(capped + "run bargaining --set slots=1e5 --set users=4000", "one market of this size needs about");
    expect(capped + "run bargaining --sweep area_m=1:1e5:1", "a sweep of 100,000 points needs about");
}

TEST(Cli, ListsModelsAndStartsAScenarioFromEach) {
    const Sandbox box;
    EXPECT_EQ(parse_json(box.must("skybid models --json"), "").root.at("models").items().size(), 5);
    EXPECT_THAT(box.must("skybid models"), HasSubstr("procurement/max_bids"));
    EXPECT_THAT(box.must("skybid devices"), HasSubstr("CPU: "));
    for (const auto& model : models()) {
        const std::string& name = model->info().name;
        EXPECT_THAT(box.must("skybid models " + name), HasSubstr(model->info().parameters.back().help));
        EXPECT_EQ(box.must("skybid models " + name + " --scenario > s.toml && skybid sample s.toml"),
                  box.must("skybid sample " + name));
    }
}

TEST(Cli, SweepsTakeStepsWordsAndRangesInTheOrderGiven) {
    const Sandbox box;
    box.write("s.toml",
              "model = 'stackelberg'\ntrials = 1\nschemes = ['rsa']\n[sweep]\nusers = [2, 3]\nuavs = [1]\ngenerations "
              "= [4, 5]");
    box.must(
        "skybid run s.toml --backend cpu --set generations=0 --sweep users=4 --sweep demand=rational,paper --sweep "
        "quorum=0.1:0.3:0.1 --sweep 'task_mbit=[1,2],3' --out r");
    const Names rows = split(box.must("cut -d, -f1-7 r/summary.csv | grep -e welfare -e scheme"), '\n');
    EXPECT_EQ(rows[0], "users,uavs,demand,quorum,task_mbit,scheme,metric");
    EXPECT_THAT(box.read("r/summary.csv"), HasSubstr("\n4,1,rational,0.1,\"[1, 2]\",rsa,"));
    EXPECT_EQ(rows.end()[-2], "4,1,paper,0.3,3,rsa,social_welfare");
}

TEST(Cli, QuietIsSilentAndAFailedWriteIsAnError) {
    const Sandbox box;
    const Finished quiet = box.shell("skybid run double_auction --backend cpu --trials 5 --quiet");
    EXPECT_EQ(quiet.out + quiet.err, "");
    EXPECT_EQ(box.shell("skybid sample double_auction > /dev/full").status, 1);
    EXPECT_THAT(box.shell("skybid run procurement --backend cpu --set slots=54 --set users=2 --trials 1").err,
                HasSubstr("no battery can last 54 slots"));
}

TEST(Cli, AuditSavesACounterexampleThatShowsAgain) {
    const Sandbox box;
    const std::string printed =
        box.must("skybid audit double_auction --backend cpu --schemes sbda,truthful --trials 6 --out a");
    EXPECT_THAT(printed, HasSubstr("evidence, not proof"));
    EXPECT_THAT(
        box.read("a/audit.csv"),
        testing::StartsWith("scheme,property,markets,violations,rate,ci_low,ci_high,worst\nsbda,feasibility,6,0,0,0,"));
    EXPECT_EQ(box.must("LC_ALL=C ls a/counterexamples"), "sbda_truthfulness.json\nsbda_truthfulness_small.json\n");
    EXPECT_THAT(box.must("skybid audit a/counterexamples/sbda_truthfulness_small.json --schemes sbda"),
                HasSubstr("Counterexample to truthfulness under sbda"));
    EXPECT_THAT(box.read("a/audit.html"), HasSubstr("<td>Lying</td>"));
    const std::string note =
        parse_json(box.read("a/counterexamples/sbda_truthfulness.json"), "").root.at("note").text();
    EXPECT_THAT(note, testing::ContainsRegex("UAV [0-9]+ gains .* by bidding"));
    EXPECT_THAT(box.must("skybid audit a/counterexamples/sbda_truthfulness.json --out b"), HasSubstr(note));
    const std::string worst = "/audit.csv | cut -d, -f8";
    EXPECT_EQ(box.must("grep sbda,truth a" + worst), box.must("grep sbda,truth b" + worst));
}

TEST(Cli, TheSubjectIsComparedWithTheOthers) {
    const Sandbox box;
    const std::string run = "skybid run double_auction --backend cpu --schemes tim,sbda_ld,optimal --trials 40 ";
    box.must(run + "--out usual && " + run + "--subject sbda_ld --out usual && " + run + "--subject tim --out tim");
    EXPECT_EQ(box.read("tim/summary.csv"), box.read("usual/summary.csv"));
    const auto difference = [&](const std::string& folder, const std::string& pair) {
        return box.must(fmt::format("grep ^trades,{} {}/comparisons.csv | cut -d, -f5", pair, folder));
    };
    EXPECT_EQ(difference("tim", "tim,sbda_ld"), "-" + difference("usual", "sbda_ld,tim"));
    EXPECT_THAT(box.shell(run + "--subject tim --out usual").err, testing::HasSubstr("another scenario"));
    EXPECT_THAT(box.shell(run + "--subject bda").err, testing::HasSubstr("the subject bda is not among the schemes"));

    const std::string report = box.read("tim/report.html");
    box.must("skybid report tim");
    EXPECT_EQ(box.read("tim/report.html"), report);
}

TEST(Csv, TextCannotBecomeAFormula) {
    EXPECT_EQ(CsvLine().texts({"=1+1", "@a", "-3", "-x", "a\"b,c"}).numbers({-0.0, undefined, 0.1}).end(),
              "'=1+1,'@a,-3,'-x,\"a\"\"b,c\",0,,0.1\n");
}

/// Files named ok_* must be accepted; the others once found a fault.
TEST(Readers, TakeTheFuzzersInputs) {
    const Sandbox box;
    const std::vector<std::string> inputs = source_files("tests/fuzz/inputs");
    EXPECT_GE(inputs.size(), 6);
    for (const std::string& path : inputs) {
        const Names parts = split(path, '/');
        EXPECT_TRUE(try_reader(parts.end()[-2], box.read(path)) || !parts.back().starts_with("ok_")) << path;
    }
}

}  // namespace
}  // namespace skybid::test
