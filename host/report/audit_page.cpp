#include "host/report/audit_page.hpp"

#include "host/report/html.hpp"

namespace skybid::report {

std::string audit_page(const Scenario& scenario, const std::vector<AuditRow>& rows,
                       const std::vector<std::pair<std::string, Story>>& stories) {
    constexpr int most_rows = 500;
    std::vector<Names> cells = audit_cells(scenario, rows);
    const bool is_cut = count_of(cells) > most_rows + 1;
    cells.resize(min(count_of(cells), most_rows + 1));
    for (int i = 1; i < count_of(cells); ++i) {
        cells[i][scenario.sweep.size()] = scenario.info().schemes[scenario.schemes[rows[i - 1].slot]].label_or_name();
    }
    std::string body = html::table(cells, "words");
    body += html::element(
        "p",
        fmt::format("{}Finding no violation is evidence, not proof: only some markets and some lies are tried.",
                    is_cut ? "audit.csv holds the further rows. " : ""),
        "note");
    for (const auto& [name, story] : stories) {
        body += html::element("h2", story.title) + html::element("p", story.violation);
        if (!story.outcomes.empty()) {
            body += html::table(story.outcomes, "words") + "<p></p>\n";
        }
        for (const Story::Rows& part : story.market) {
            body += html::table(part) + "<p></p>\n";
        }
        body += html::element("p", fmt::format("{} File: counterexamples/{}_small.json", story.setting, name), "note");
    }
    return html::page("Audit: " + (scenario.title.empty() ? scenario.info().name : scenario.title), body);
}

}  // namespace skybid::report
