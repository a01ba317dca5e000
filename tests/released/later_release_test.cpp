#include <gmock/gmock.h>

#include <filesystem>

#include "host/cli/options.hpp"
#include "host/engine/schemes.hpp"
#include "host/io/scenario_file.hpp"
#include "host/models/double_auction/model.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/released.hpp"

namespace skybid::test {
namespace {

/// A model as a later release might have it: with one more of everything. The new metric and series come first, which
/// moves every stored column.
class LaterModel final : public Model {
  public:
    LaterModel(const Model& base, Revision revision) : Model(extend(base.info(), revision)), base_(base) {}

    [[nodiscard]] Shape shape(const Setup& setup) const override {
        Shape shape = base_.shape(setup);
        ++shape.metrics;
        return shape;
    }

    std::unique_ptr<Batch> make_batch(const Setup& setup, Stream& stream, int capacity) const override {
        return std::make_unique<LaterBatch>(
            base_.make_batch(setup, stream, capacity),
            plan_point(base_.info(), count_of(setup.schemes), 0, base_.shape(setup), Task::run).columns,
            count_of(base_.info().properties), stream, capacity);
    }

    LoadedMarket load(const Setup& setup, Stream& stream, const Field& market) const override {
        return base_.load(setup, stream, market);
    }

  private:
    struct LaterBatch final : Batch {
        LaterBatch(std::unique_ptr<Batch> batch, Columns its_columns, int its_properties, Stream& stream, int capacity)
            : old_sheet(stream, *host, Matching::device, {its_columns, its_columns.count()}, capacity),
              base(std::move(batch)),
              columns(its_columns),
              properties(its_properties) {}

        void start(u64 first_trial, int count) override { base->start(first_trial, trials = count); }
        void start_measuring(Sheet& /*sheet*/) override { base->start_measuring(old_sheet); }
        void fetch() override { base->fetch(); }
        Node market(int index, Detail detail) override { return base->market(index, detail); }
        Node outcome(int index, int slot) override { return base->outcome(index, slot); }
        std::vector<Plot> pictures(int index, int slot) override { return base->pictures(index, slot); }

        void finish_measuring(Sheet& sheet) override {
            base->finish_measuring(old_sheet);
            sheet.clear(trials);
            for (int index = 0; index < trials; ++index) {
                move_columns(old_sheet.rows()[index], sheet.rows()[index]);
            }
        }

        void move_columns(Row old, Row row) const {
            for (int slot = 0; slot < columns.schemes; ++slot) {
                row.metrics(slot)[0] = 7;
                std::copy_n(old.metrics(slot).begin(), columns.metrics, row.metrics(slot).begin() + 1);
                for (int series = 0; series < columns.series; ++series) {
                    std::copy_n(old.series(slot, series).begin(), columns.steps, row.series(slot, series + 1).begin());
                }
            }
        }

        void audit(int index, Findings& findings) override {
            base->audit(index, findings);
            findings.test(0, properties);
        }

        std::unique_ptr<Stream> host = open_stream({});
        Sheet old_sheet;
        std::unique_ptr<Batch> base;
        Columns columns;
        int properties;
        int trials = 0;
    };

    static ModelInfo extend(ModelInfo info, Revision revision) {
        info.revision = revision;
        info.parameters.insert(info.parameters.begin(), {.name = "added", .fallback = 1.0, .bounds = {0, 2}});
        info.metrics.insert(info.metrics.begin(), {.name = "added", .since = Since::later});
        info.series.insert(info.series.begin(), {.name = "added", .since = Since::later});
        info.properties.push_back({.name = "added", .since = Since::later});
        info.schemes.push_back({.name = "added", .since = Since::later});
        return info;
    }

    const Model& base_;
};

class LaterRelease : public testing::TestWithParam<const char*> {
  protected:
    LaterRelease() { box.must("cp -r " + shell_word(release.path(model)) + "/. ."); }

    /// Runs a command of that release, in the sandbox.
    [[nodiscard]] Finished later(const std::string& arguments, Revision revision = {}) const {
        const Names words = split("skybid " + arguments + " --backend cpu --quiet", ' ');
        std::vector<const char*> argv;
        for (const std::string& word : words) {
            argv.push_back(word.c_str());
        }
        const auto make_models = [&](const UserSchemes& /*externals*/) {
            return Models{std::make_shared<LaterModel>(*scenario_of(model).model, revision)};
        };
        const std::filesystem::path before = std::filesystem::current_path();
        std::filesystem::current_path(box.path(""));
        testing::internal::CaptureStderr();
        const int status = cli::run_program(make_models, count_of(argv), argv.data());
        std::filesystem::current_path(before);
        return {status, "", testing::internal::GetCapturedStderr()};
    }

    [[nodiscard]] Node record_of(const std::string& folder) const {
        return read_json_file(box.path(folder + "/run.json")).root;
    }

    const Release release{"0.1.0"};
    const std::string model = GetParam();
    Sandbox box;
};

TEST_P(LaterRelease, ContinuesRunsOfEitherFormat) {
    box.must("skybid run scenario.toml --backend cpu --keep-trials --out format_2");
    box.must("skybid run scenario.toml --backend cpu --keep-trials --trials 70 --out unbroken");
    for (const std::string folder : {"finished", "interrupted", "format_2"}) {
        for (const char* trials : {"69", "70"}) {
            ASSERT_EQ(later(fmt::format("run scenario.toml --trials {} --out {}", trials, folder)).err, "");
        }
        EXPECT_EQ(release.tables(model, box, folder), release.tables(model, box, "unbroken"));
        // Only the new trials have the new metric.
        EXPECT_EQ(box.must("sed -n '1p;2p;$p' " + folder + "/trials.csv | cut -d, -f4"), "added\n\n7\n");
    }
}

TEST_P(LaterRelease, ContinuesAnAudit) {
    ASSERT_EQ(later("audit scenario.toml --trials 3 --out audit").err, "");
    EXPECT_EQ(release.tables(model, box, "audit"), box.tables("skybid audit scenario.toml --backend cpu --trials 3"));
    EXPECT_THAT(box.read("audit/audit.csv"), testing::HasSubstr(",added,"));
}

TEST_P(LaterRelease, KeepsTheDefaultSchemesAndFolder) {
    const std::string run = "run " + model + " --set uavs=2 --trials ";
    const std::string folders = box.must("skybid " + run + "1 --backend cpu --quiet && ls results");
    ASSERT_EQ(later(run + "2").err, "");
    EXPECT_EQ(box.must("ls results"), folders);
    EXPECT_EQ(box.shell("grep ^added, results/*/summary.csv").out, "");
}

TEST_P(LaterRelease, SaysWhichTrialsCameFromWhichRevision) {
    ASSERT_EQ(later("run scenario.toml --trials 70 --out finished", {.current = 2}).err, "");
    const ScenarioFile file(models(), box.path("scenario.toml"));
    const Job job(read_scenario(models(), Field(file.document)), Task::run);
    const u64 kept = job.scenario.trials - job.scenario.trials % job.points[0].block_trials;
    EXPECT_EQ(to_json(record_of("finished").at("revisions")),
              fmt::format(R"([{{"revision": 1, "trials": [0, {}], "points": [0, 1]}}, )"
                          R"({{"revision": 2, "trials": [{}, 69], "points": [0, 1]}}])",
                          kept - 1, kept));
    const Finished older = box.shell("skybid run scenario.toml --trials 80 --out finished");
    EXPECT_EQ(older.status, 2);
    EXPECT_THAT(older.err, testing::HasSubstr("only a newer skybid"));
}

TEST_P(LaterRelease, KeepsAWrongRevisionApart) {
    const Finished refused = later("run scenario.toml --out finished", {2, 2});
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.err, testing::HasSubstr("revision 1 of " + model + ", which was wrong"));
    const std::string old =
        split(box.must("skybid run scenario.toml --backend cpu --quiet && ls -d results/*"), '\n')[0];
    const std::string tables = box.tables_in(old);
    EXPECT_THAT(later("run scenario.toml", {2, 2}).err, testing::HasSubstr("this one goes to " + old + "-r2"));
    EXPECT_EQ(box.tables_in(old), tables);
    EXPECT_EQ(record_of(old + "-r2").at("identity").at("revision"), Node(2));
}

// The first has metrics that only some points report, and the second has series.
INSTANTIATE_TEST_SUITE_P(Models, LaterRelease, testing::Values("double_auction", "bargaining"),
                         [](const auto& model) { return model.param; });

TEST(LaterScheme, GivesWayToAUsersSchemeOfItsName) {
    const std::vector<double_auction::SchemeEntry> ours{{{.name = "old"}}, {{.name = "added", .since = Since::later}}};
    const auto users = [](const char* name) {
        return UserSchemes{{{name, "", Origin::user}, double_auction::Scheme()}};
    };
    Names names;
    for (const auto& entry : double_auction::with_users_schemes(ours, users("added"))) {
        names.push_back(entry.info.name);
    }
    EXPECT_EQ(names, (Names{"old", "skybid_added", "added"}));
    EXPECT_THROW(static_cast<void>(double_auction::with_users_schemes(ours, users("old"))), InputError);
}

}  // namespace
}  // namespace skybid::test
