#include "tests/support/released.hpp"

#include <gmock/gmock.h>

#include <cctype>
#include <cstdlib>
#include <map>

#include "host/base/hash.hpp"
#include "host/base/json.hpp"
#include "host/engine/identity.hpp"
#include "host/io/scenario_file.hpp"
#include "tests/support/experiments.hpp"

// The fixtures are a release's own output, so these tests detect change, not error.
namespace skybid::test {
namespace {

using testing::HasSubstr;

/// Of a text, and of each number in it.
struct Skeleton {
    std::string text;
    std::vector<double> numbers;

    explicit Skeleton(const std::string& whole) {
        for (const char* next = whole.c_str(); *next != '\0';) {
            char* end = nullptr;
            const bool may_be_number = *next == '-' || std::isdigit(static_cast<unsigned char>(*next)) != 0;
            const double number = may_be_number ? std::strtod(next, &end) : 0;
            if (may_be_number && end != next) {
                numbers.push_back(number);
                text += '#';
                next = end;
            } else {
                text += *next++;
            }
        }
    }
};

/// A release, and one of its models.
class Released : public testing::TestWithParam<std::tuple<const char*, const char*>> {
  protected:
    Released() { box.must("cp -r " + shell_word(release.path(model)) + "/. ."); }

    [[nodiscard]] bool is_revised() const {
        const Document record = read_json_file(release.path(model + "/finished/run.json"));
        return scenario_of(model).info().revision.current > read_identity(Field(record)["identity"]).revision;
    }

    /// A model whose revision has been raised keeps its numbers within the shared cases' tolerance, and others their
    /// bits.
    void expect_same(const std::string& now, const std::string& released, const std::string& what) const {
        if (!is_revised()) {
            EXPECT_EQ(now, released) << what;
            return;
        }
        EXPECT_EQ(Skeleton(now).text, Skeleton(released).text) << what;
        EXPECT_THAT(Skeleton(now).numbers, testing::Pointwise(testing::DoubleNear(1e-5), Skeleton(released).numbers))
            << what;
    }

    /// Later releases may add keys, but every released one keeps its value.
    void expect_kept(const Node& released, const Node& now, const std::string& path) const {
        if (const auto* table = released.as<Node::Table>()) {
            for (const Entry& entry : *table) {
                ASSERT_NE(now.find(entry.key), nullptr) << path << "." << entry.key;
                expect_kept(entry.value, now.at(entry.key), path + "." + entry.key);
            }
        } else {
            expect_same(to_json(now), to_json(released), path);
        }
    }

    void expect_output(const std::string& command, const std::string& file) const {
        expect_kept(parse_json(box.read(file), file).root, parse_json(box.must(command), command).root, file);
    }

    void expect_finished_tables(const std::string& folder) const {
        expect_same(release.tables(model, box, folder), box.tables_in(release.path(model + "/finished")), folder);
    }

    /// The rows of one scheme, as make_pins.sh picks and hashes them.
    [[nodiscard]] std::string hash_rows(const std::string& scheme) const {
        std::string rows;
        for (const std::string name : {"trials", "summary", "series", "audit"}) {
            for (const std::string& line : split(release.part(model, box.read("out/" + name + ".csv")), '\n')) {
                if (!line.empty() && split(line, ',')[name == "trials" ? 1 : 0] == scheme) {
                    rows += line + "\n";
                }
            }
        }
        return to_hex(sha256(rows)).substr(0, 16);
    }

    const Release release{std::get<0>(GetParam())};
    const std::string model = std::get<1>(GetParam());
    const std::string run = "skybid run scenario.toml --backend cpu ";
    Sandbox box;
};

TEST_P(Released, EverySchemesTrialsKeepTheirBitsSlow) {
    std::map<std::string, std::map<std::string, std::string>> pins;
    const std::string file = is_revised() ? source_path("tests/fixtures/revised_pins.txt") : release.path("pins.txt");
    for (const std::string& line : split(box.read(file), '\n')) {
        if (const Names words = split(line, ' '); words.size() > 4 && words[4].starts_with(model)) {
            pins[join({words.begin() + 2, words.end()}, " ")][words[1]] = words[0];
        }
    }
    box.write("external.py", box.read(source_path("tests/released/external.py")));
    Names pinned;
    for (const auto& [command, hashes] : pins) {
        box.must(command + " --backend cpu --quiet --overwrite --out out");
        for (const auto& [scheme, hash] : hashes) {
            EXPECT_EQ(hash_rows(scheme), hash) << scheme << " in " << command;
            pinned.push_back(scheme);
        }
    }
    EXPECT_THAT(pinned, testing::IsSupersetOf(release.names(model, "schemes")));
    EXPECT_THAT(pinned, testing::Contains("mine"));
}

TEST_P(Released, AMarketIsSampledAndSolvedAsItWas) {
    expect_output("skybid sample scenario.toml --trial 3", "market.json");
    expect_output("skybid solve market.json", "solution.json");
}

TEST_P(Released, AFinishedRunRedraws) {
    const std::string figures = box.must("ls finished/figures");
    box.must("rm -r finished/figures finished/report.html && skybid report finished");
    EXPECT_EQ(box.must("ls finished/figures"), figures);
    EXPECT_THAT(box.read("finished/report.html"), HasSubstr("A stored run"));
    expect_finished_tables("finished");
}

TEST_P(Released, AFinishedRunIsWrittenAgainAndExtends) {
    EXPECT_THAT(box.shell("rm finished/*.csv && " + run + "--out finished").err, HasSubstr("continuing from"));
    expect_finished_tables("finished");
    box.must(run + "--trials 70 --out finished");
    box.must(run + "--trials 70 --keep-trials --out fresh");
    expect_same(release.tables(model, box, "finished"), release.tables(model, box, "fresh"), "70 trials");
    EXPECT_EQ(count_of(read_json_file(box.path("finished/run.json")).root.at("revisions").items()),
              is_revised() ? 2 : 1);
}

TEST_P(Released, AnInterruptedRunContinues) {
    EXPECT_THAT(box.shell(run + "--out interrupted").err, HasSubstr("continuing from"));
    expect_finished_tables("interrupted");
}

TEST_P(Released, AnAuditContinuesAndItsCounterexamplesShowAgain) {
    const std::string audit = "skybid audit scenario.toml --backend cpu --out audit --trials ";
    const std::string table = box.read("audit/audit.csv");
    for (const std::string& path : split(box.must("find audit -path '*/counterexamples/*'"), '\n')) {
        if (!path.empty()) {
            const std::string note = read_json_file(box.path(path)).root.at("note").text();
            const std::string scheme = split(split(note, ':')[0], ' ').back();
            EXPECT_THAT(box.must(fmt::format("skybid audit {} --schemes {}", path, scheme)), HasSubstr(note));
        }
    }
    EXPECT_THAT(box.shell("rm audit/audit.csv && " + audit + "2").err, HasSubstr("continuing from the 4 trials"));
    EXPECT_EQ(release.part(model, box.read("audit/audit.csv")), table);
    box.must(audit + "3");
    EXPECT_EQ(box.tables_in("audit"), box.tables("skybid audit scenario.toml --backend cpu --trials 3"));
}

TEST_P(Released, ItsNamesAndDefaultsStandAndAdditionsAreMarked) {
    const ModelInfo& info = scenario_of(model).info();
    const auto expect_first = [&](auto declarations, const char* kind) {
        EXPECT_THAT(names_of(declarations), testing::IsSupersetOf(release.names(model, kind))) << kind;
        std::erase_if(declarations, [](const auto& declared) { return declared.since == Since::later; });
        EXPECT_EQ(names_of(declarations), Release("0.1.0").names(model, kind)) << kind;
    };
    expect_first(info.schemes, "schemes");
    expect_first(info.metrics, "metrics");
    expect_first(info.series, "series");
    expect_first(info.properties, "properties");
    // Their order is part of a stored run's hash.
    int place = none;
    for (const Node& parameter : release.entry(model).at("parameters").items()) {
        const int earlier = std::exchange(place, find_name(names_of(info.parameters), parameter.at("name").text()));
        ASSERT_GT(place, earlier) << parameter.at("name").text();
        EXPECT_EQ(to_json(info.parameters[place].fallback), to_json(parameter.at("default")));
    }
    EXPECT_THAT(shipped_scenarios(model), testing::IsSupersetOf(release.names(model, "scenarios")));
}

constexpr std::array releases{"0.1.0", "0.2.0"};

INSTANTIATE_TEST_SUITE_P(Models, Released,
                         testing::Combine(testing::ValuesIn(releases),
                                          testing::Values("double_auction", "stackelberg", "procurement", "bargaining",
                                                          "mission_planning")),
                         [](const auto& each) {
                             return fmt::format("{}_{}", std::get<1>(each.param),
                                                join(split(std::get<0>(each.param), '.'), "_"));
                         });

TEST(ReleasedChains, VerifyWithTheSameHeadAndBalances) {
    const Sandbox box;
    for (const char* version : releases) {
        const Release release(version);
        for (const std::string model : {"double_auction", "stackelberg"}) {
            EXPECT_EQ(box.must(fmt::format("cd {} && skybid ledger verify {}/chain.jsonl", shell_word(release.path("")),
                                           model)),
                      box.read(release.path(model + "/verified.txt")));
        }
    }
}

TEST(ReleasedClaims, AreJudgedAlikeFromTheirStoredTrials) {
    const Release release("0.2.0");
    const Sandbox box;
    box.must("cp -r " + shell_word(release.path("claims")) + "* . && rm claims/claims.csv");
    const std::string experiments = box.must("ls claims/experiments");
    box.must("skybid claims claims.toml --backend cpu --out claims");
    EXPECT_EQ(box.read("claims/claims.csv"), box.read(release.path("claims/claims.csv")));
    EXPECT_EQ(box.must("ls claims/experiments"), experiments);
}

TEST(ReleasedExternalScheme, ItsFolderContinues) {
    const Sandbox box;
    box.must("cp -r " + shell_word(Release("0.2.0").path("external")) + " r");
    box.write("external.py", box.read(source_path("tests/released/external.py")));
    const std::string run =
        "skybid run procurement --set slots=3 --schemes ptero --external other='python3 external.py' --trials 40 "
        "--backend cpu";
    EXPECT_THAT(box.shell(run + " --out r").err, HasSubstr("continuing from the 20 trials"));
    EXPECT_EQ(box.tables_in("r"), box.tables(run));
}

TEST(ReleasedProgram, IsNeverEdited) {
    for (const auto& [name, hash] : std::map<std::string, std::string>{{"program.cpp", "d4cc4525bf43583e"},
                                                                       {"full_program.cpp", "72bbdb05a096d753"},
                                                                       {"external.py", "607423799ba98a0a"},
                                                                       {"script.py", "ac49ff148e6f27cd"}}) {
        EXPECT_THAT(to_hex(sha256(Sandbox().read(source_path("tests/released/" + name)))), testing::StartsWith(hash));
    }
}

TEST(ReleasedProgram, ItsFolderOpensButDoesNotContinue) {
    const Release release("0.1.0");
    const Sandbox box;
    box.must("cp -r " + shell_word(release.path("own_scheme")) + " r && released_program report r");
    EXPECT_THAT(box.read("r/report.html"), HasSubstr("Trades in pairs"));
    const Finished refused =
        box.shell("released_program run double_auction --schemes mine,sbda_ld --trials 40 --out r");
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.err, HasSubstr("did not record its code"));
    EXPECT_EQ(box.tables_in("r"), box.tables_in(release.path("own_scheme")));
}

}  // namespace
}  // namespace skybid::test
