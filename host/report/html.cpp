#include "host/report/html.hpp"

#include <fmt/core.h>

#include "host/report/canvas.hpp"
#include "host/report/plot.hpp"

namespace skybid::report::html {
namespace {

// The policy forbids scripts and every request, whatever a title holds.
constexpr std::string_view head = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<style>
body { font: 15px/1.5 Helvetica, Arial, sans-serif; color: #1a1a1a; background: #fff; max-width: 1080px; margin: 2em auto; padding: 0 1em; }
h1 { font-size: 1.6em; line-height: 1.2; margin-bottom: .2em; }
h1, h3, p, pre, .settings td { overflow-wrap: anywhere; }
h2 { font-size: 1.2em; margin-top: 2em; border-bottom: 1px solid #ccc; }
h3 { font-size: 1em; margin: 1em 0 .3em; }
h2, h3 { break-after: avoid; }
.answer { border-left: 4px solid #0072b2; background: #f2f7fb; padding: .4em 1em; font-size: 1.05em; }
.answer p { margin: .4em 0; }
.note, figcaption { color: #555; font-size: .9em; }
.figures { display: flex; flex-wrap: wrap; gap: .5em 2em; }
figure { margin: 0; flex: 1 1 480px; max-width: 100%; break-inside: avoid; }
figure.wide { flex-basis: 100%; }
svg { max-width: 100%; height: auto; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: .9em; font-variant-numeric: tabular-nums; }
th, td { padding: .2em .7em; text-align: right; white-space: nowrap; border-bottom: 1px solid #e4e4e4; }
th { border-bottom-color: #444; }
th:first-child, td:first-child, .settings th, .settings td { text-align: left; }
.settings td + td { white-space: normal; min-width: 9em; }
.words th, .words td { text-align: left; white-space: normal; vertical-align: top; overflow-wrap: break-word; }
tr { break-inside: avoid; }
pre { background: #f5f5f5; padding: .7em; white-space: pre-wrap; }
@media print { body { font-size: 10pt; margin: 0; } figure { flex-basis: 45%; } table { font-size: 7.5pt; } th, td { padding: .15em .4em; } .scroll { overflow: visible; } }
</style>
)";

}  // namespace

std::string element(std::string_view tag, std::string_view text, std::string_view style) {
    return fmt::format("<{0}{1}>{2}</{0}>\n", tag, style.empty() ? "" : fmt::format(" class=\"{}\"", style),
                       escape(text));
}

std::string table(const std::vector<Names>& rows, std::string_view style) {
    std::string html = fmt::format("<div class=\"scroll\"><table class=\"{}\">\n", style);
    for (const Names& cells : rows) {
        const bool heading = &cells == rows.data();
        html += heading ? "<thead><tr>" : "<tr>";
        for (const std::string& cell : cells) {
            html += fmt::format("<{0}>{1}</{0}>", heading ? "th" : "td", escape(cell));
        }
        html += heading ? "</tr></thead>\n" : "</tr>\n";
    }
    return html + "</table></div>\n";
}

std::string charts(const std::vector<Plot>& plots) {
    std::string html = "<div class=\"figures\">\n";
    for (const Plot& plot : plots) {
        html += fmt::format("<figure{}>\n{}{}{}</figure>\n", plot.panels.size() > 1 ? " class=\"wide\"" : "",
                            element("h3", plot.title), render_svg(plot),
                            element("figcaption", trim(fmt::format("{} {} File: figures/{}.svg", plot.meaning,
                                                                   plot.caption, plot.name))));
    }
    return html + "</div>\n";
}

std::string page(std::string_view title, std::string_view body) {
    return fmt::format("{}{}</head>\n<body>\n{}{}</body>\n</html>\n", head, element("title", title),
                       element("h1", title), body);
}

}  // namespace skybid::report::html
