#include <gmock/gmock.h>

#include "host/base/bytes.hpp"
#include "host/base/text.hpp"
#include "skybid/program.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

using testing::HasSubstr;

class EditedScheme : public testing::Test {
  protected:
    /// `./edited` is the example with another price.
    EditedScheme() {
        std::string program = box.read(SKYBID_EXAMPLE);
        for (std::size_t at = 0; (at = program.find(pack(0.45), at)) != std::string::npos;) {
            program.replace(at, sizeof(double), pack(0.75));
        }
        box.write("edited", program);
        box.must("chmod +x edited");
    }

    Sandbox box;
    const std::string run = " run double_auction --schemes posted,sbda --trials 50 --backend cpu ";
};

TEST_F(EditedScheme, StartsAfreshBesideTheOldResultsAndContinuesThere) {
    const std::string old = split(box.must("posted_price" + run + "--quiet && ls -d results/*"), '\n')[0];
    const std::string old_tables = box.tables_in(old);
    const Finished edited = box.shell("./edited" + run);
    EXPECT_THAT(edited.err, HasSubstr("a scheme of yours that may have changed"));
    const std::string beside = split(box.must("ls -d results/*"), '\n')[1];
    EXPECT_THAT(edited.out, HasSubstr(beside));
    EXPECT_EQ(box.tables_in(beside), box.tables("./edited" + run));
    EXPECT_NE(box.tables_in(beside), old_tables);
    EXPECT_EQ(box.tables_in(old), old_tables);
    EXPECT_THAT(box.shell("./edited" + run).err, HasSubstr("continuing from the 50 trials in " + beside + "\n"));
    EXPECT_THAT(box.shell("posted_price" + run).err, HasSubstr("continuing from the 50 trials in " + old + "\n"));
}

TEST_F(EditedScheme, IsRefusedInANamedFolderByEveryCommand) {
    box.must("skybid sample double_auction > market.json");
    for (const std::string& arguments : {run, std::string(" audit double_auction --schemes posted --trials 2 "),
                                         std::string(" audit market.json --schemes posted ")}) {
        box.must("rm -rf r && posted_price" + arguments + "--out r");
        const Finished refused = box.shell("./edited" + arguments + "--out r");
        EXPECT_EQ(refused.status, 2);
        EXPECT_THAT(refused.err, HasSubstr("may have changed"));
        box.must("./edited" + arguments + "--out r --overwrite");
    }
}

TEST_F(EditedScheme, DoesNotDisownARunThatLeavesItOut) {
    const std::string built_in = " run double_auction --schemes sbda --trials 50 --backend cpu --out r";
    EXPECT_THAT(box.shell("posted_price" + built_in + " && ./edited" + built_in).err, HasSubstr("continuing from"));
}

TEST_F(EditedScheme, AnotherLibraryCountsAsAnEdit) {
    box.must("posted_price" + run + "--out r");
    const std::string with_another = "ASAN_OPTIONS=verify_asan_link_order=0 LD_PRELOAD=libanl.so.1 posted_price";
    EXPECT_THAT(box.shell(with_another + run + "--out r").err, HasSubstr("may have changed"));
}

TEST_F(EditedScheme, AnotherVersionCountsAsAnEdit) {
    const std::string folder = box.path("r");
    const auto status_with = [&](const char* scheme, const char* version) {
        const std::array argv{"mine",          "run",     "double_auction", "--schemes=mine", "--trials=2",
                              "--backend=cpu", "--quiet", "--out",          folder.c_str()};
        Program program;
        program.add("mine", "", [](const double_auction::Market&) { return std::vector<double_auction::Trade>(); });
        return program.set_version(scheme, version).run(argv.size(), argv.data());
    };
    EXPECT_EQ(status_with("mine", "1"), 0);
    EXPECT_EQ(status_with("mine", "1"), 0);
    EXPECT_EQ(status_with("mine", "2"), 2);
    EXPECT_EQ(status_with("mien", "1"), 2);
}

#ifdef SKYBID_WITH_MPI
TEST_F(EditedScheme, RanksWithDifferentBuildsAreRefused) {
    const Finished mixed = box.shell("timeout 60 " + mpirun(1) + "posted_price" + run + " : -n 1 ./edited" + run);
    EXPECT_EQ(mixed.status, 1);
    EXPECT_THAT(mixed.err, HasSubstr("rank 1: its program is not the one that rank 0 runs"));
}
#endif

}  // namespace
}  // namespace skybid::test
