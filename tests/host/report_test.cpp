#include <gmock/gmock.h>

#include <utility>

#include "host/base/error.hpp"
#include "host/report/axis.hpp"
#include "host/report/plot.hpp"
#include "tests/support/browser.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

using testing::HasSubstr;

/// Lists what is cut off by its chart's edge, and texts that overlap. Slanted labels' boxes overlap though they do not.
constexpr const char* layout_faults = R"js([...document.querySelectorAll('svg')].flatMap(svg => {
    const frame = svg.getBoundingClientRect(), name = svg.querySelector('title').textContent + ': ';
    const box = element => element.getBoundingClientRect();
    const texts = [...svg.querySelectorAll('text')].filter(t => !(t.getAttribute('transform') || '').includes('-40'));
    const outside = [...svg.querySelectorAll('text, path, circle, rect')].filter(e =>
        box(e).left < frame.left - 1 || box(e).right > frame.right + 1 || box(e).top < frame.top - 1 || box(e).bottom > frame.bottom + 1);
    const meet = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
    return [...(frame.width < 200 ? [name + 'not drawn'] : []), ...outside.map(e => name + 'cut off ' + e.outerHTML.slice(0, 90)),
            ...texts.flatMap((a, i) => texts.slice(0, i).filter(b => meet(box(a), box(b))).map(b => name + a.textContent + ' on ' + b.textContent))];
}).join('\n'))js";

class InBrowser : public testing::Test {
  protected:
    void SetUp() override {
        if (box.shell("command -v chromium").status != 0) {
            GTEST_SKIP() << "Chromium is not installed";
        }
        browser = std::make_unique<Browser>(box.path("profile"));
    }

    void expect_clean(const std::string& page, int charts) {
        browser->open(box.path(page));
        EXPECT_EQ(browser->evaluate("document.querySelectorAll('svg').length"), std::to_string(charts));
        EXPECT_EQ(browser->evaluate(layout_faults), "");
        EXPECT_THAT(browser->console, testing::IsEmpty());
        std::erase(browser->requests, "data:,");
        EXPECT_THAT(browser->requests, testing::ElementsAre(testing::StartsWith("file://")));
    }

    Sandbox box;
    std::unique_ptr<Browser> browser;
};

TEST_F(InBrowser, AReportRendersOfflineAndATitleStaysText) {
    const std::string title = "<script>console.log(1)</script><img src=x> & \"q\" ]]>";
    box.write("s.toml", fmt::format("title = '{0}'\nmodel = 'double_auction'\ntrials = 20\n[sweep]\nuavs = [0, 5, "
                                    "10]\nask = [[0, 1], 0.3]\n[[figure]]\ntitle = '{0}'\n"
                                    "[[figure]]\nmetric = 'task_completion_rate'\nrelative_to = "
                                    "'optimal'\n[[figure]]\nx = 'ask'\naverage_over = 'uavs'",
                                    title));
    box.must(
        "skybid run s.toml --backend cpu --out r && for f in r/figures/*.svg; do rsvg-convert -f pdf $f | grep -ac "
        "^%PDF; done");
    expect_clean("r/report.html", 3);
    EXPECT_EQ(browser->evaluate("document.querySelector('h1').textContent"), title);
    EXPECT_EQ(browser->evaluate("document.querySelectorAll('script, img').length"), "0");
    box.must("skybid run bargaining --set slots=30 --trials 3 --backend cpu --out b");
    expect_clean("b/report.html", 14);
}

TEST_F(InBrowser, NothingOverlapsOrIsCutOffInHardCharts) {
    std::string page = "<!DOCTYPE html><meta charset=utf-8><link rel=icon href=data:,>";
    int charts = 0;
    for (const auto& [size, spread] : {std::pair(1.0, 1.0), std::pair(-3e7, 5e3), std::pair(2e-9, 1e-9),
                                       std::pair(5.0, 0.0), std::pair(1e30, 1e25), std::pair(undefined, 1.0)}) {
        for (const auto& [schemes, points] :
             {std::pair(1, 1), std::pair(10, 1), std::pair(1, 500), std::pair(10, 40)}) {
            Plot plot{.title = fmt::format("chart {}", charts),
                      .x_label = "x",
                      .y_label = "a rather long name of a metric (with its unit)",
                      .panels = {{}}};
            for (int scheme = 0; scheme < schemes; ++scheme) {
                Layer& layer =
                    plot.panels[0].layers.emplace_back(Layer{points == 1 && schemes > 1 ? Mark::bars : Mark::line,
                                                             "a_scheme_with_a_long_name_" + std::to_string(scheme),
                                                             scheme,
                                                             {}});
                for (int i = 0; i < points; ++i) {
                    layer.add(layer.mark == Mark::bars ? scheme : 1e5 * i,
                              i % 7 == 6 ? undefined : size + spread * std::sin(i + scheme), spread / 5);
                }
                if (layer.mark == Mark::bars) {
                    plot.categories.push_back(layer.label);
                }
            }
            plot.panels.resize(points == 40 ? 4 : 1, {std::string(200, 'W'), plot.panels[0].layers});
            page += render_svg(plot);
            ++charts;
        }
    }
    const std::size_t not_a_number = page.find("nan");
    EXPECT_EQ(not_a_number, std::string::npos) << page.substr(not_a_number - 150, 200);
    box.write("charts.html", page);
    expect_clean("charts.html", charts);
}

TEST_F(InBrowser, EveryModelsPicturesRender) {
    box.must(
        "echo '<!DOCTYPE html><meta charset=utf-8><link rel=icon href=data:,>' > all.html; for m in double_auction "
        "stackelberg procurement bargaining mission_planning; do "
        "skybid sample $m --set uavs=2 | skybid solve - --plot $m --schemes $(skybid models $m | awk '$2 == \"paper\" "
        "&& $1 !~ /^(demand|channel|fading|shadowing)$/ {print $1; exit}') && cat $m/*.svg >> all.html || exit 1; "
        "done");
    expect_clean("all.html", 12);
}

TEST(Report, LeadsWithTheAnswerAndRedrawsTheSame) {
    const Sandbox box;
    box.must(
        "skybid run double_auction --backend cpu --schemes tim,sbda_ld,optimal --trials 200 --out r && cp -r r first "
        "&& rm -r r/report.html r/figures && skybid report r && diff -r r first");
    const std::string page = box.read("r/report.html");
    EXPECT_THAT(
        page.substr(0, page.find("<svg")),
        testing::ContainsRegex("SBDA-LD has the highest social welfare.*ahead of TIM by.*is resolved \\(paired"));
    EXPECT_THAT(page, HasSubstr("skybid run double_auction --backend cpu --schemes tim,sbda_ld,optimal --trials 200"));
    EXPECT_THAT(box.must("skybid run double_auction --backend cpu --schemes sbda,sbda_ld --trials 2"),
                HasSubstr("not resolved"));
    EXPECT_THAT(box.must("skybid run procurement --backend cpu --set slots=1 --schemes ptero,trac --trials 20"),
                HasSubstr("ptero has the lowest social_cost"));
}

TEST(Report, TheVerdictDoesNotDependOnTheOrderOfSchemes) {
    const Sandbox box;
    const auto verdict = [&](const std::string& schemes) {
        return box.must(
            "skybid run double_auction --backend cpu --set uavs=1 --sweep servers=5,10 --trials 300 --schemes " +
            schemes + " | grep -e highest -e benchmark");
    };
    EXPECT_THAT(verdict("sbda_sd,sbda_ld"),
                HasSubstr("a tie at 2 of 2 points.\nAt servers = 10, sbda_ld and sbda_sd share"));
    for (Names schemes : {Names{"sbda_ld", "sbda_sd"}, Names{"sbda", "sbda_ld", "sbda_sd"},
                          Names{"bda", "sbda_sd", "tim"}, Names{"optimal", "tim"}}) {
        const std::string first = verdict(join(schemes, ","));
        while (std::next_permutation(schemes.begin(), schemes.end())) {
            EXPECT_EQ(verdict(join(schemes, ",")), first);
        }
    }
}

TEST(Report, ASchemeKeepsItsColour) {
    const Sandbox box;
    const std::string colours =
        " --backend cpu --sweep uavs=1,2 --trials 2 --quiet --overwrite --out r && grep -B1 '>Optimal<' "
        "r/figures/trades_by_uavs.svg | grep -o 'stroke=.*'";
    EXPECT_EQ(box.must("skybid run double_auction --schemes optimal" + colours),
              box.must("skybid run double_auction" + colours));
}

TEST(Axis, HasRoundTicks) {
    Names labels;
    for (const report::Tick& tick : report::linear_axis({-0.23, 0.87}, 260, report::Direction::vertical).ticks) {
        labels.push_back(tick.label);
    }
    EXPECT_EQ(join(labels), "−0.2, 0, 0.2, 0.4, 0.6, 0.8");
}

}  // namespace
}  // namespace skybid::test
