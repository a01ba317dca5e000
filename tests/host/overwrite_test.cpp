#include <gmock/gmock.h>

#include "host/base/error.hpp"
#include "host/base/text.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

using testing::HasSubstr;

class Replacing : public testing::Test {
  protected:
    Replacing() { box.write("c.toml", "model = 'double_auction'\n[[claim]]\ntext = 'x'\nabove = 'tim'\n"); }

    /// Of all that a user would see there.
    [[nodiscard]] std::string listing() const {
        return box.must("cd d && find . -type f -not -path '*/.*' | sort | xargs cksum");
    }

    Sandbox box;
};

TEST_F(Replacing, OldResultsOutliveACommandThatFails) {
    box.write("dies.sh", "read -r line; echo '{\"protocol\": 1}'; read -r line");
    box.must("skybid sample double_auction > m.json");
    box.write("x.toml", "model = 'double_auction'\n[[claim]]\ntext = 'x'\nabove = 'x'\n");
    for (const char* first : {"run double_auction --keep-trials", "audit double_auction", "claims c.toml"}) {
        box.must(fmt::format("skybid {} --trials 2 --backend cpu --out d --overwrite", first));
        const std::string before = listing();
        for (const char* second : {"run double_auction", "audit double_auction", "audit m.json", "claims x.toml"}) {
            EXPECT_EQ(
                box.shell(fmt::format("skybid {} --external x='sh dies.sh' --backend cpu --out d --overwrite", second))
                    .status,
                1);
            EXPECT_EQ(listing(), before) << first << ", then " << second;
        }
        EXPECT_NE(box.shell("CUDA_VISIBLE_DEVICES= skybid claims c.toml --backend cuda --out d --overwrite").status, 0);
        EXPECT_EQ(listing(), before) << first;
    }
}

TEST_F(Replacing, NothingOfTheOldResultsIsLeftButTheUsersFiles) {
    const std::string names = "find . -type f | sort";
    for (const char* command : {"claims c.toml", "audit double_auction", "run stackelberg --keep-trials",
                                "run double_auction", "claims c.toml --seed 2"}) {
        const std::string line = fmt::format("skybid {} --trials 2 --backend cpu --quiet --overwrite --out ", command);
        box.write("d/experiments/mine/notes.txt", "mine");
        box.must(line + "d && rm -rf fresh && " + line + "fresh && rm d/experiments/mine/notes.txt");
        EXPECT_EQ(box.must("cd d && " + names), box.must("cd fresh && " + names)) << command;
    }
}

TEST_F(Replacing, TheAdviceAfterAStopIsTrue) {
    box.must("skybid run stackelberg --trials 2 --backend cpu --out d");
    const std::string before = listing();
    const std::string run = "skybid run double_auction --trials 1e9 --backend cpu --out d";
    EXPECT_THAT(box.interrupt(run + " --overwrite").err, HasSubstr("the same command without --overwrite continues"));
    EXPECT_THAT(box.interrupt(run).err,
                testing::AllOf(HasSubstr("continuing from"), HasSubstr("the same command continues")));
    EXPECT_EQ(listing(), before);
    EXPECT_THAT(box.shell("skybid run double_auction --trials 5 --out d").err, HasSubstr("another scenario"));
    EXPECT_THAT(box.shell("skybid run stackelberg --trials 2 --backend cpu --out d").err, HasSubstr("is given up"));
    EXPECT_EQ(box.shell(run).status, 2);
}

TEST_F(Replacing, AStoppedReplacementEndsAsAnUnbrokenOneWould) {
    // The scheme fails for as long as a file is missing.
    box.write("x.sh",
              "read -r line; echo '{\"protocol\": 1, \"version\": 1}'\n"
              "while read -r line && [ -e go ]; do echo '{\"decisions\": [[]]}'; done");
    const std::string run = "skybid run double_auction --schemes tim --external x='sh x.sh' --trials 1 --backend cpu";
    box.must("skybid run stackelberg --trials 2 --backend cpu --out d");
    EXPECT_EQ(box.shell(run + " --out d --overwrite").status, 1);
    box.must("touch go && " + run + " --out d");
    EXPECT_EQ(box.tables_in("d"), box.tables(run));
    EXPECT_FALSE(box.has("d/.replacement"));
}

TEST_F(Replacing, ADraftOfFormatOneContinues) {
    box.must("cp -r " + shell_word(source_path("tests/fixtures/replacement_1")) + " d");
    EXPECT_THAT(box.interrupt("skybid run double_auction --schemes tim --set uavs=1 --set servers=1 --trials 1e12 "
                              "--backend cpu --out d")
                    .err,
                HasSubstr("continuing from"));
}

TEST_F(Replacing, LatexFollowsTheTables) {
    const std::string run = "skybid run double_auction --backend cpu --quiet --trials ";
    box.must(run + "20 --out d && skybid report d --latex");
    for (const std::string more : {"2000", "300 --seed 2 --overwrite"}) {
        box.must(run + more + " --out d && rm -rf fresh && " + run + more +
                 " --out fresh/d && skybid report fresh/d --latex");
        box.must("diff -r d/latex fresh/d/latex");
    }
}

}  // namespace
}  // namespace skybid::test
