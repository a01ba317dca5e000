#include "host/report/figures.hpp"

#include <gmock/gmock.h>

#include <set>

#include "host/io/toml.hpp"
#include "host/report/latex/table.hpp"
#include "host/report/latex/text.hpp"
#include "host/report/layout.hpp"
#include "host/report/styles.hpp"
#include "host/study/study.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

using testing::HasSubstr;
using testing::Not;

/// `keys` is the rest of a scenario of double_auction.
Results results_with(const std::string& keys, int trials = 30) {
    const Document document =
        parse_toml(fmt::format("model = 'double_auction'\ntrials = {}\n{}", trials, keys), "test");
    return study::run({read_scenario(models(), Field(document))}, {.hardware = {.backend = Backend::cpu}}).results;
}

Plot first_figure(const std::string& keys, int trials = 30) {
    return report::make_figures(results_with(keys, trials)).at(0);
}

TEST(Labels, EverythingHasOneThatIsNoIdentifier) {
    const auto expect_labels = [](const auto& declarations) {
        for (const auto& declared : declarations) {
            EXPECT_THAT(declared.label, testing::MatchesRegex("[A-Z][^_]*")) << declared.name;
        }
    };
    for (const auto& model : models()) {
        expect_labels(model->info().parameters);
        expect_labels(model->info().metrics);
        expect_labels(model->info().series);
        expect_labels(model->info().schemes);
    }
}

TEST(Labels, ChartsHaveThemAndTheTerminalAndFilesDoNot) {
    const Sandbox box;
    const std::string printed = box.must("skybid run double_auction --backend cpu --sweep uavs=5,9 --trials 9 --out r");
    EXPECT_THAT(printed + box.read("r/summary.csv"), Not(HasSubstr("SBDA-LD")));
    EXPECT_THAT(box.read("r/figures/social_welfare_by_uavs.svg"),
                testing::AllOf(HasSubstr(">SBDA-LD<"), HasSubstr(">Number of UAVs<"), HasSubstr(">Social welfare ("),
                               Not(HasSubstr("sbda"))));
}

TEST(Figures, NoTwoStylesShareAMarkerAndDashes) {
    std::set<std::string> seen;
    for (const report::Style& style : report::styles) {
        EXPECT_TRUE(
            seen.insert(fmt::format("{} {} {}", style.shape.tikz_name, style.shape.tikz_turn_degrees, style.dashes))
                .second);
    }
}

TEST(Figures, EveryAxisHasTwoLabels) {
    for (const double low : {1e-9, 0.3, 1.4, 9.7, 101.0, 3e12}) {
        for (const double factor : {1.001, 1.3, 3.0, 57.0, 1e3, 1e15}) {
            for (const double length : {30.0, 120.0, 420.0}) {
                SCOPED_TRACE(fmt::format("{} {} {}", low, factor, length));
                const Interval<double> range{low, low * factor};
                EXPECT_GE(report::logarithmic_axis(range, length, report::Direction::horizontal).ticks.size(), 2);
                EXPECT_GE(report::linear_axis(range, length, report::Direction::horizontal, 1).ticks.size(), 2);
                EXPECT_GE(report::linear_axis(range, length, report::Direction::vertical).ticks.size(), 2);
            }
        }
    }
}

TEST(Figures, SweptValuesNeverPileUp) {
    for (const char* sweep : {"bandwidth_mhz = [1.4, 10, 80]", "interference_factor = [1, 0, 0.001, 0.01, 0.1]",
                              "interference_factor = [0.001, 0.01, 0.1, 1]", "radius_m = [1000, 1001, 1002, 5000]"}) {
        const Plot plot = first_figure(fmt::format("[sweep]\n{}", sweep), 2);
        const report::Axis axis = report::Layout(plot).x;
        const std::vector<Sample>& samples = plot.panels[0].layers[0].samples;
        for (int i = 1; i < count_of(samples); ++i) {
            EXPECT_GT(axis.share(samples[i].x) - axis.share(samples[i - 1].x), 0.05) << sweep;
        }
    }
}

TEST(Figures, ANegativeBaseGivesDifferencesAndSaysWhy) {
    const Results results = results_with(
        "schemes = ['bda', 'tim', 'sbda_ld']\n[parameters]\nuavs = 50\n[[figure]]\nmetric = "
        "'buyer_utility'\nrelative_to = 'bda'");
    const Plot plot = report::make_figures(results)[0];
    ASSERT_LT(results.mean(0, 0, 1).mean, 0);
    const Sample& best = plot.panels[0].layers[1].samples[0];
    EXPECT_GT(best.y, plot.panels[0].layers[0].samples[0].y);
    EXPECT_NEAR(best.y, results.difference(0, 0, 1).mean, 1e-9);
    EXPECT_NEAR(best.half_width, results.difference(0, 0, 1).half_width, 1e-9);
    EXPECT_THAT(render_svg(plot), HasSubstr("Differences are drawn"));
}

TEST(Figures, DroppedPanelsAreToldOnTheTerminalAndInThePicture) {
    const Sandbox box;
    const std::string note = "Only the first 12 of 13 panels";
    EXPECT_THAT(
        box.shell("skybid run double_auction --backend cpu --sweep uavs=1,2 --sweep servers=1:13:1 --trials 2 --out r")
            .err,
        HasSubstr(note));
    EXPECT_THAT(box.read("r/figures/trades_by_uavs.svg"), HasSubstr(note));
}

TEST(Figures, ASharesIntervalStaysWithinZeroAndOne) {
    const Plot plot = first_figure("[sweep]\nuavs = [1, 2, 3]\n[[figure]]\nmetric = 'task_completion_rate'", 3);
    int too_wide = 0;
    for (const Layer& layer : plot.panels[0].layers) {
        for (const Sample& sample : layer.samples) {
            too_wide += sample.y + sample.half_width > 1 ? 1 : 0;
            EXPECT_FALSE(sample.ends().low < 0 || sample.ends().high > 1);
        }
    }
    EXPECT_GT(too_wide, 0);
}

TEST(Figures, TheRequestChoosesSchemesAxesAndWidth) {
    const Plot plot = first_figure(
        "[sweep]\nuavs = [0, 5, 50]\n[[figure]]\nschemes = ['optimal', 'tim']\nx_label = 'X'\nx_scale = "
        "'log'\ny_limits = [1, 4]\nwidth = 'single'");
    EXPECT_EQ(plot.panels[0].layers.size(), 2);
    EXPECT_EQ(plot.panels[0].layers[0].label, "Optimal");
    const report::Layout layout(plot);
    EXPECT_TRUE(layout.x.logarithmic);
    EXPECT_EQ(layout.y.range.high, 4);
    EXPECT_THAT(render_svg(plot), testing::AllOf(HasSubstr("width=\"252pt\""), HasSubstr(">X<"),
                                                 HasSubstr("logarithmic axis"), Not(HasSubstr("nan"))));
    for (const char* bad : {"y_limits = [4, 1]", "y_scale = 'log'\ny_limits = [0, 1]", "y = 'uavs'",
                            "kind = 'distribution'\nrelative_to = 'tim'", "width = 3"}) {
        EXPECT_THROW(first_figure(fmt::format("[[figure]]\n{}", bad)), InputError) << bad;
    }
}

TEST(Figures, WhatARunCannotShowOfARequestIsSaid) {
    for (const auto& [keys, note] : std::map<std::string, std::string>{
             {"x = 'servers'", "servers is not swept"},
             {"average_over = 'servers'", "servers is not swept"},
             {"relative_to = 'optimal'", "optimal did not run"},
             {"relative_to = 'tim'\nmetric = 'block_forged'\n[parameters]\nconsensus = true\ndishonest_share = 0",
              "no ratio to draw"},
             {"schemes = ['tim', 'bda']", "bda did not run"},
             {"x = 'fading'\nx_limits = [0, 1]", "x_limits and x_scale"}}) {
        const Plot plot =
            first_figure("schemes = ['tim', 'sbda']\n[sweep]\nfading = ['none', 'rayleigh']\n[[figure]]\n" + keys);
        EXPECT_THAT(plot.notes, testing::ElementsAre(HasSubstr(note))) << keys;
    }
}

TEST(Figures, DistributionsAndHeatMapsShowTheTablesNumbers) {
    const Results results = results_with(
        "schemes = ['sbda', 'tim']\n[sweep]\nuavs = [9, 5]\nservers = [4, 6, 8]\n[[figure]]\nkind = "
        "'heat_map'\n[[figure]]\nkind = 'distribution'");
    const int metric = headline_index(results.info());
    const std::vector<Plot> plots = report::make_figures(results);
    ASSERT_EQ(plots[0].panels.size(), 2);
    EXPECT_EQ(plots[0].panels[1].layers[0].samples.size(), 6);
    for (const Sample& tile : plots[0].panels[1].layers[0].samples) {
        EXPECT_EQ(tile.half_width, results.mean(static_cast<int>(3 * (1 - tile.x) + tile.y), 1, metric).mean);
    }
    const Sample& spread = plots[1].panels[0].layers[0].samples[1];
    EXPECT_EQ(spread.y, results.quantiles(0, 0, metric).median);
    EXPECT_EQ(spread.ends().high, results.quantiles(0, 0, metric).p95);
    EXPECT_GT(spread.ends().high, spread.y);
}

TEST(Latex, UsersTextStaysText) {
    EXPECT_EQ(report::latex::escape(R"(50% & more_ \input{x} #1 ^^5c)"),
              R"(50\% \& more\_ \textbackslash{}input\{x\} \#1 \textasciicircum{}\textasciicircum{}5c)");
    EXPECT_EQ(report::latex::escape("λ (≤ 1) Ωμ"), R"($\lambda$ ($\leq$ 1) $\Omega$$\mu$)");
    EXPECT_EQ(report::latex::escape("拍\n--"), R"(\skybidletter{62CD}{拍} -{}-)");
}

TEST(Latex, DigitsSuitTheInterval) {
    EXPECT_EQ(report::latex::rounded_estimate({9, 272013.7, 1234.5}), "272,000 ± 1,200");
    EXPECT_EQ(report::latex::rounded_estimate({9, -5.61234, 0.0312}), "\u22125.612 ± 0.031");
}

TEST(Latex, OnlyAResolvedLeadIsBold) {
    const auto table = [](const std::string& schemes, int trials) {
        const Results results = results_with("schemes = " + schemes, trials);
        return report::latex::tables_of(results, headline_index(results.info()), {results, "r"});
    };
    EXPECT_THAT(table("['tim', 'sbda_ld', 'optimal']", 30),
                testing::AllOf(HasSubstr("SBDA-LD & \\textbf"), Not(HasSubstr("Optimal & \\textbf"))));
    EXPECT_THAT(table("['sbda', 'sbda_ld']", 2), Not(HasSubstr("\\textbf")));
}

TEST(Latex, ReportWritesAllPartsAndLeavesTheUsersOwn) {
    const Sandbox box;
    box.must(
        "skybid run double_auction --backend cpu --sweep uavs=5,9 --trials 9 --seed 7 --out r && mkdir r/latex && echo "
        "mine > r/latex/mine.tex && skybid report r --latex");
    EXPECT_THAT(box.read("r/latex/preview.tex"),
                testing::AllOf(HasSubstr("\\input{trades_by_uavs}"), HasSubstr("\\input{table_trades}")));
    EXPECT_THAT(box.read("r/latex/methods.tex"),
                testing::AllOf(HasSubstr("seed 7"), HasSubstr("9 independent trials"), HasSubstr(SKYBID_VERSION)));
    EXPECT_THAT(box.read("r/latex/references.bib"), HasSubstr("10.1109/ACCESS.2023.3332822"));
    EXPECT_THAT(box.read("r/latex/trades_by_uavs.tex"), HasSubstr("trades_by_uavs.dat}"));
    EXPECT_EQ(box.must("skybid run double_auction --backend cpu --trials 2 --out r --overwrite --quiet; ls r/latex | "
                       "grep -E 'mine|^trades'"),
              "mine.tex\ntrades.dat\ntrades.tex\n");
}

}  // namespace
}  // namespace skybid::test
