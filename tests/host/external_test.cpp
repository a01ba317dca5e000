#include <gmock/gmock.h>

#include "host/external/process.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

std::string with_child(const std::string& fault) {
    return fmt::format(
        "skybid run double_auction --backend cpu --threads 1 --trials 512 --schemes sbda --external \"mine=python3 "
        "'{}' {}\" ",
        source_path("tests/external/child.py"), fault);
}

/// An orphan may stay a zombie, where nothing reaps it.
void expect_no_process_left(const Sandbox& box) {
    EXPECT_EQ(box.must("test -s pids && for pid in $(cat pids); do for try in $(seq 100); do "
                       "grep -qs '^State:.[^Z]' /proc/$pid/status || continue 2; sleep 0.05; done; echo $pid; done"),
              "");
}

TEST(External, ASchemeGivesTheSameTrialsInCppPythonAndOctave) {
    const Sandbox box;
    const std::string run =
        " run double_auction --backend cpu --schemes posted,sbda --sweep uavs=1,6 --trials 300 --keep-trials";
    const std::string python =
        fmt::format(" --external \"posted=python3 '{}'\"", source_path("examples/external/posted_price.py"));
    const std::string octave =
        fmt::format(" --external \"posted=octave -q '{}'\"", source_path("examples/external/posted_price.m"));
    const std::string expected = box.tables("posted_price" + run);
    EXPECT_EQ(box.tables("skybid" + run + python), expected);
    EXPECT_EQ(box.tables("skybid" + run + octave), expected);
#ifdef SKYBID_WITH_MPI
    EXPECT_EQ(box.tables(mpirun(2) + "skybid" + run + python), expected);
#endif
    box.must("skybid sample double_auction > m.json");
    EXPECT_EQ(box.must("skybid solve m.json" + octave), box.must("posted_price solve m.json"));
}

TEST(External, EachWorkerHasAChild) {
    const Sandbox box;
    box.must(with_child("none") + "--threads 3 --trials 6000 --quiet");
    EXPECT_EQ(box.must("wc -l < pids"), "3\n");
    expect_no_process_left(box);
}

TEST(External, AChildThatFailsIsNamedAndFinishedTrialsAreKept) {
    for (const auto& [fault, message] : std::map<std::string, std::string>{
             {"exit", "in trial 256, the scheme mine exited with status 3 before it answered"},
             {"few", "answered 64 markets with 63 decisions"},
             {"ragged", "in trial 257, the scheme mine returned [[0, 0, 0, 1, 1], [0]] for trades"},
             {"endless", "more than 64 MB without ending its answer; it had printed: [0,[0,"},
             {"hang", "gave no answer in 3 s"}}) {
        const Sandbox box;
        const Finished failed = box.shell(with_child(fault) + (fault == "hang" ? "--external-timeout 3" : ""));
        EXPECT_EQ(failed.status, 1);
        EXPECT_THAT(failed.err, testing::HasSubstr(message));
        expect_no_process_left(box);
        EXPECT_THAT(box.shell("MENDED=1 " + with_child(fault)).err,
                    testing::HasSubstr("continuing from the 256 trials"))
            << fault;
    }
}

TEST(External, AChildThatDoesNotGreetStartsNoRun) {
    const Sandbox box;
    EXPECT_THAT(box.shell(with_child("banner")).err,
                testing::HasSubstr("printed \"Welcome to Solver 9\" where the greeting"));
    expect_no_process_left(box);
    for (const auto& [option, message] :
         std::map<std::string, std::string>{{"mine=no_such_program", "cannot start no_such_program"},
                                            {"mine", "give NAME=COMMAND"},
                                            {"sbda=true", "the scheme name sbda is taken"},
                                            {"mine=", "the command is empty"}}) {
        const Finished refused = box.shell("skybid run double_auction --external " + option);
        EXPECT_EQ(refused.status, 2);
        EXPECT_THAT(refused.err, testing::HasSubstr(message));
    }
    EXPECT_FALSE(box.has("results"));
}

TEST(External, NoChildOutlivesARunThatIsStoppedOrKilled) {
    const Sandbox box;
    EXPECT_EQ(box.interrupt(with_child("hang")).status, 130);
    expect_no_process_left(box);
    box.must("rm pids; " + with_child("hang") + "& until test -s pids; do sleep 0.05; done; sleep 0.5; kill -KILL $!");
    expect_no_process_left(box);
}

TEST(External, AChildThatLeadsItsOwnGroupEndsToo) {
    const Sandbox box;
    std::string run = with_child("hang");
    run.insert(run.find("python3"), "timeout 600 ");
    box.must(run + "& until test -s pids; do sleep 0.05; done; sleep 0.5; kill -KILL $!");
    expect_no_process_left(box);
}

#ifndef SKYBID_SANITIZED
TEST(External, ALongAnswerTakesMemoryInProportion) {
    const Sandbox box;
    box.write("long.py",
              "input(); print('{\"protocol\": 1}', flush=True); input()\n"
              "print('{\"decisions\": [[' + '0,' * 10_000_000 + '0]]}')");
    box.write("peak.py",
              "import os, sys; print(os.wait4(os.posix_spawnp('skybid', sys.argv, os.environ), 0)[2].ru_maxrss)");
    const Finished finished =
        box.shell("python3 peak.py run double_auction --backend cpu --trials 1 --external x='python3 long.py'");
    EXPECT_THAT(finished.err, testing::HasSubstr("in the shape [10000001]"));
    EXPECT_LT(std::stod(finished.out), 10 * 20'000);  // Kilobytes.
}
#endif

TEST(External, AScriptThatIsEditedWhileItRunsEndsTheRun) {
    const Sandbox box;
    box.write("x.sh",
              "read -r line; echo '{\"protocol\": 1}'; read -r line; echo >> x.sh; echo '{\"decisions\": [[]]}'; exit");
    EXPECT_THAT(
        box.shell(
               "skybid run double_auction --backend cpu --threads 1 --trials 1 --sweep uavs=1,2 --external x='sh x.sh'")
            .err,
        testing::HasSubstr("was edited while it ran, in x.sh"));
}

TEST(External, ARunWithoutAVersionIsNeverContinued) {
    const Sandbox box;
    box.must(with_child("unversioned") + "--out r");
    EXPECT_THAT(box.shell(with_child("unversioned") + "--out r").err, testing::HasSubstr("may have changed"));
}

TEST(External, ACommandIsSplitAndNotExpanded) {
    EXPECT_EQ(external::split_command(R"( a\ b "c\" \d"'e f' '' $HOME;* )"),
              (Names{"a b", R"(c" \de f)", "", "$HOME;*"}));
    EXPECT_THROW(static_cast<void>(external::split_command("a 'b")), InputError);
}

}  // namespace
}  // namespace skybid::test
