#include <gmock/gmock.h>

#include <filesystem>
#include <set>

#include "host/base/output_file.hpp"
#include "host/io/model_description.hpp"
#include "host/radio/radio.hpp"
#include "host/report/plot.hpp"
#include "host/study/study.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

using testing::HasSubstr;

Names pages() {
    Names found = source_files("docs");
    std::erase_if(found, [](const std::string& path) { return !path.ends_with(".md"); });
    found.insert(found.end(), {source_path("README.md"), source_path("CONTRIBUTING.md")});
    return found;
}

/// Each text between `open` and the next `close`.
Names between(const std::string& text, const std::string& open, const std::string& close) {
    Names found;
    for (std::size_t at = 0; (at = text.find(open, at)) != std::string::npos;) {
        const std::size_t end = text.find(close, at += open.size());
        found.push_back(text.substr(at, end - at));
        at = end + close.size();
    }
    return found;
}

std::string as_markdown(const std::vector<Names>& rows) {
    std::string text = "\n";
    for (const Names& cells : rows) {
        text += "| " + join(cells, " | ") + " |\n" +
                (&cells == rows.data() ? "|" + join(Names(cells.size(), "---"), "|") + "|\n" : "");
    }
    return text;
}

/// With SKYBID_UPDATE_DOCS set, this rewrites what stands between the marks.
void expect_generated(const std::string& model, const std::string& open, const std::string& close,
                      const std::string& text) {
    const std::string path = source_path("docs/" + model + ".md");
    std::string page = Sandbox().read(path);
    const std::string shown = between(page, open, close).at(0);
    if (std::getenv("SKYBID_UPDATE_DOCS") != nullptr) {
        write_file(path, page.replace(page.find(open) + open.size(), shown.size(), text));
    } else {
        EXPECT_EQ(shown, text);
    }
}

TEST(Docs, ModelsTablesAreTheirDeclarations) {
    for (const auto& model : models()) {
        std::string text;
        for (DescriptionTable& table : describe_as_tables(model->info())) {
            for (Names& cells : std::span(table.rows).subspan(1)) {
                cells[0] = "`" + cells[0] + "`";
            }
            text += "\n## " + table.title + "\n" + as_markdown(table.rows);
        }
        expect_generated(model->info().name, "<!-- generated -->\n", "<!-- end -->", text + "\n");
        for (const PropertyInfo& property : model->info().properties) {
            EXPECT_THAT(Sandbox().read(source_path("docs/" + model->info().name + ".md")),
                        HasSubstr("`" + property.name + "`"));
        }
    }
}

TEST(Docs, ModelsCounterexamplesAreWhatTheAuditFindsSlow) {
    for (const auto& [model, scheme, property, trials] :
         {std::tuple("double_auction", "sbda", "truthfulness", 100), std::tuple("stackelberg", "dara", "stability", 20),
          std::tuple("procurement", "ptero", "truthfulness", 2), std::tuple("bargaining", "tjcct", "stability", 20),
          std::tuple("mission_planning", "optimal", "stability", 4)}) {
        Scenario scenario = scenario_of(model, "", scheme);
        scenario.trials = trials;
        const study::Audit found =
            study::audit(study::ScenarioInput{scenario}, {.hardware = {.backend = Backend::cpu}});
        const report::Story& story =
            found.counterexamples.at(find_name(names_of(found.counterexamples), fmt::format("{}_{}", scheme, property)))
                .story;
        std::string text =
            fmt::format("\n{} in this small market, which `skybid audit {} --schemes {} --trials {}` finds.\n{}\n",
                        story.title, model, scheme, trials, story.setting);
        for (const report::Story::Rows& rows : story.market) {
            text += as_markdown(rows);
        }
        expect_generated(model, "<!-- counterexample -->\n", "<!-- end of counterexample -->",
                         text + "\n" + story.violation + "\n" + as_markdown(story.outcomes) + "\n");
    }
}

TEST(Docs, TheChartOfTheChannelsIsCurrent) {
    Plot plot{.title = "The channels at a height of 50 m and 2 GHz",
              .x_label = "Ground distance (m)",
              .y_label = "Mean path loss (dB)",
              .panels = {{}}};
    const ModelInfo& info = scenario_of("double_auction").info();
    const Names& names = info.parameters[find_name(names_of(info.parameters), "channel")].choices;
    for (int channel = 1; channel < count_of(names); ++channel) {
        const ChannelLaw law = Radio{static_cast<Channel>(channel)}.law(50, 2);
        Layer& layer = plot.panels[0].layers.emplace_back(Layer{Mark::line, names[channel], channel - 1});
        law.with_sight([&](auto chance) {
            for (int step = 0; step <= 100; ++step) {
                const auto ground_m = static_cast<float>(10 * step);
                const BySight loss = law.loss_db(square(ground_m));
                layer.add(ground_m, loss.blocked + chance(ground_m) * (loss.clear - loss.blocked));
            }
        });
    }
    if (std::getenv("SKYBID_UPDATE_DOCS") != nullptr) {
        write_file(source_path("docs/channels.svg"), render_svg(plot));
    }
    EXPECT_TRUE(Sandbox().read(source_path("docs/channels.svg")) == render_svg(plot));
}

TEST(Docs, LinksLeadSomewhere) {
    for (const std::string& page : pages()) {
        for (const std::string& link : between(Sandbox().read(page), "](", ")")) {
            EXPECT_TRUE(link.starts_with("http") || std::filesystem::exists(std::filesystem::path(page).parent_path() /
                                                                            link.substr(0, link.find('#'))))
                << page << ": " << link;
        }
    }
}

TEST(Docs, TheManualAndTheManPageNameEveryOption) {
    const Sandbox box;
    const std::string man_page = box.must("tr -d '\\\\' < " + shell_word(source_path("packaging/skybid.1")));
    const std::string manual = box.read(source_path("docs/running.md"));
    const Names options = split(
        box.must("for c in '' run audit claims report sample solve 'ledger record' 'ledger verify' models devices; do "
                 "skybid $c --help; done | grep -oE '^  --[a-z-]+' | sort -u"),
        '\n');
    EXPECT_GT(options.size(), 18);
    for (const std::string& option : options) {
        EXPECT_THAT(man_page, HasSubstr(option));
        EXPECT_THAT(manual, HasSubstr(option));
    }
    for (const std::string& named : between(manual, "`--", "`")) {
        EXPECT_THAT(options, testing::Contains(testing::AnyOf("--" + split(named, ' ')[0], named == "help" ? "" : "?")))
            << named;
    }
}

/// Runs each page's `sh` blocks, then its inline commands, at two trials. A `toml` block that starts with a file's name
/// is saved first.
TEST(Docs, TheirCommandsRunSlow) {
    const std::string shortened =
        R"(skybid() { case "$1 $2" in *.json) command skybid "$@";; claims*) command skybid "$@" --trials 2 --robustness 1 --backend cpu --overwrite;; run*|audit*|"ledger record") command skybid "$@" --trials 2 --backend cpu --overwrite;; *) command skybid "$@";; esac; }; set -e)"
        "\n";
    int commands = 0;
    for (const std::string& page : pages()) {
        const Sandbox box;
        const std::string text = box.read(page);
        box.must("cp " + shell_word(source_path("scenarios/data")) + "/* .");
        for (const std::string& block : between(text, "```toml\n# ", "```")) {
            box.write(block.substr(0, block.find('\n')), "# " + block);
        }
        Names scripts = between(text, "```sh\n", "```");
        for (const std::string& inline_command : between(text, "`skybid ", "`")) {
            const bool is_pattern = inline_command.find_first_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ") != std::string::npos ||
                                    inline_command.find(' ') == std::string::npos;
            if (!is_pattern) {
                scripts.push_back("skybid " + inline_command);
            }
        }
        for (const std::string& script : std::set(scripts.begin(), scripts.end())) {
            box.must(shortened + script);
            ++commands;
        }
    }
    EXPECT_GT(commands, 30);
}

}  // namespace
}  // namespace skybid::test
