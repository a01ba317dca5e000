#include "host/report/claims_page.hpp"

#include "host/base/format.hpp"
#include "host/report/html.hpp"
#include "host/report/words.hpp"

namespace skybid::report {
namespace {

Plot draw_margin(const claims::Hearing& hearing, const claims::Finding& finding, int number) {
    const claims::Uncertain& decider = hearing.uncertain[finding.decider];
    Plot plot{
        .name = fmt::format("claim_{}_by_{}", number, decider.parameter->name),
        .title = finding.claim.text,
        .caption =
            "Each mark is one setting of all the uncertain parameters. Above 0, its estimate agrees with the claim.",
        .x_label = with_unit(decider.parameter->label, decider.parameter->unit),
        .y_label = "Relative margin",
        .panels = {{}},
        .marked_y = 0};
    for (const Node& choice : decider.choices) {
        plot.categories.push_back(value_label(*decider.parameter, choice));
    }
    constexpr std::array styles{2, 0, 1, 4};  // Green, blue, orange and red, by verdict.
    std::vector<Layer>& layers = plot.panels[0].layers;
    for (int verdict = 0; verdict < count_of(styles); ++verdict) {
        layers.push_back({Mark::dots, name_of(static_cast<claims::Verdict>(verdict)), styles.at(verdict)});
    }
    for (int setting = 0; setting < count_of(hearing.settings); ++setting) {
        const double share = hearing.settings[setting][finding.decider];
        double x = std::floor(share * count_of(decider.choices));
        if (const Node value = decider.value_at(share); decider.choices.empty()) {
            x = value.is_number() ? value.number() : (value.items()[0].number() + value.items()[1].number()) / 2;
        }
        const claims::Judgement& judgement = finding.at_settings[setting];
        layers[static_cast<int>(judgement.verdict)].add(x, judgement.margin);
    }
    std::erase_if(layers, [](const Layer& layer) { return layer.samples.empty(); });
    return plot;
}

std::string count_verdicts(const claims::Hearing& hearing) {
    std::array<int, 4> counts{};
    int untestable = 0;
    for (const claims::Finding& finding : hearing.findings) {
        ++(finding.claim.kind == claims::Kind::untestable ? untestable
                                                          : counts.at(static_cast<int>(finding.judgement.verdict)));
    }
    return fmt::format("Of {}: holds {}, direction_only {}, fails {}, unresolved {}, not testable {}.",
                       counted(count_of(hearing.findings), "claim"), counts[0], counts[2], counts[3], counts[1],
                       untestable);
}

}  // namespace

std::vector<Plot> draw_margins(const claims::Hearing& hearing) {
    std::vector<Plot> plots;
    for (int i = 0; i < count_of(hearing.findings); ++i) {
        if (hearing.findings[i].decider != none) {
            plots.push_back(draw_margin(hearing, hearing.findings[i], i + 1));
        }
    }
    return plots;
}

std::string claims_page(const claims::Hearing& hearing, const std::vector<Plot>& margins) {
    const Scenario& scenario = hearing.scenario;
    std::string body = html::element("p", count_verdicts(hearing)) + html::table(hearing.rows(), "words");
    body +=
        html::element("p",
                      "A row shows the comparison that comes closest to going against its claim. Intervals are paired, "
                      "and have 95% for all of a claim's comparisons together.",
                      "note");
    if (!hearing.settings.empty()) {
        std::vector<Names> ranges{{"Parameter", "Values"}};
        for (const claims::Uncertain& own : hearing.uncertain) {
            ranges.push_back({own.parameter->name, own.choices.empty() ? to_json(own.from) + " to " + to_json(own.to)
                                                                       : to_json(own.choices)});
        }
        body +=
            html::element("h2", fmt::format("Robustness, over {}", counted(count_of(hearing.settings), "setting"))) +
            html::table(ranges, "words") + html::charts(margins);
    }
    body += html::element("p", fmt::format("skybid {}, seed {}: {}", SKYBID_VERSION, scenario.seed, hearing.command),
                          "note");
    return html::page(scenario.title.empty() ? "Claims about " + scenario.info().name : scenario.title, body);
}

std::string as_text(const claims::Hearing& hearing) {
    const std::vector<Names> rows = hearing.rows();
    std::string text;
    for (const Names& row : std::span(rows).subspan(1)) {
        text += fmt::format("{:16}{}{}\n{:16}{}{}\n", row[4], excerpt(row[0], 300),
                            row[1].empty() ? "" : " (" + excerpt(row[1]) + ")", "", excerpt(row[2], 300),
                            row[3].empty() ? "" : "; measured " + row[3]);
        if (row.size() > 5 && !row[5].empty()) {
            text += fmt::format("{:16}holds in {} of the settings{}\n", "", row[5],
                                row[6].empty() ? "" : "; decided by " + row[6]);
        }
    }
    return text + "\n" + count_verdicts(hearing) + "\n";
}

}  // namespace skybid::report
