#include "host/report/latex/manuscript.hpp"

#include <algorithm>

#include "host/base/format.hpp"
#include "host/base/output_file.hpp"
#include "host/io/run_folder.hpp"
#include "host/report/figures.hpp"
#include "host/report/latex/figure.hpp"
#include "host/report/latex/table.hpp"
#include "host/report/latex/text.hpp"
#include "host/report/words.hpp"

namespace skybid::report::latex {
namespace {

std::string methods(const Results& results) {
    const Scenario& scenario = results.scenario();
    const std::string trials = counted(static_cast<double>(scenario.trials), "independent trial");
    const Node& precision = results.record()["precision"].node();
    std::string text = fmt::format(
        "We simulated {} with skybid {}~\\cite{{skybid}}, from the seed {}.\n",
        results.info().bibtex.empty() ? "the model" : fmt::format("the model of~\\cite{{{}}}", results.info().name),
        escape(results.record()["version"].text()), scenario.seed);
    text += precision.is_number()
                ? fmt::format(
                      "Each point had up to {}, and stopped once the half-width of every scheme's {} was within "
                      "{:g}\\% of its mean.\n",
                      trials, escape(in_sentence(results.info().metrics[headline_index(results.info())].label)),
                      100 * precision.number())
                : fmt::format("Each point is the mean of {}.\n", trials);
    return file_of(text +
                   "Within a trial, all schemes clear the same random market.\n"
                   "Intervals are Student's 95\\% intervals for the mean.\n"
                   "A lead counts as resolved if the 95\\% interval of the difference excludes zero, paired by market "
                   "where the run has that pair;\n"
                   "these intervals are not corrected for multiple comparisons.\n");
}

std::string references(const Results& results) {
    return fmt::format(
        "{}\n@misc{{skybid,\n  author = {{{{The skybid authors}}}},\n"
        "  title = {{{{skybid}}: a {{Monte-Carlo}} engine for markets in {{UAV}}-assisted edge computing}},\n  note = "
        "{{Version {}}}\n}}\n\n{}",
        latex_mark, escape(results.record()["version"].text()), results.info().bibtex);
}

/// The page has the columns of IEEEtran.
std::string preview(const std::string& title, const std::string& inputs, bool has_accents) {
    std::string text = "\\documentclass[twocolumn]{article}\n";
    text += has_accents ? "\\ifdefined\\Umathchar\\else\\usepackage[T1]{fontenc}\\fi\n" : "";
    text +=
        "\\usepackage{pgfplots}\n\\usepackage{booktabs}\n"
        "\\setlength{\\textwidth}{516pt}\\setlength{\\columnsep}{12pt}\\setlength{\\oddsidemargin}{-23pt}\n"
        "\\setlength{\\textheight}{680pt}\\setlength{\\topmargin}{-52pt}\\extrafloats{500}\\sloppy\n\\begin{document}"
        "\n";
    text += fmt::format(
        "\\noindent{{\\large\\bfseries "
        "{}\\par}}\\medskip\n\\input{{methods}}\n\\bibliographystyle{{plain}}\n\\bibliography{{references}}\n",
        escape(excerpt(title, 400)));
    return file_of(text + inputs + "\\end{document}\n");
}

}  // namespace

void write_all(const Results& results, const std::string& folder, const std::string& runs_folder) {
    const RunName run(results, runs_folder);
    std::map<std::string, std::string> files{{"methods.tex", methods(results)},
                                             {"references.bib", references(results)}};
    std::string inputs = "\\clearpage\n";
    for (const Plot& plot : make_figures(results)) {
        files.merge(figure_files(plot, run));
        inputs += fmt::format("\\input{{{}}}\n", plot.name);
    }
    inputs += "\\clearpage\n";
    for (int metric = 0; metric < results.metrics(); ++metric) {
        const std::string name = "table_" + results.info().metrics[metric].name;
        inputs += fmt::format("\\input{{{}}}\n", name);
        files[name + ".tex"] = tables_of(results, metric, run);
    }
    const std::string title = results.scenario().title.empty() ? results.info().summary : results.scenario().title;
    const auto has_accents = [](const auto& file) { return file.second.find("\\skybidletter") != std::string::npos; };
    files["preview.tex"] =
        preview(title, inputs,
                has_accents(std::pair(0, escape(title))) || std::any_of(files.begin(), files.end(), has_accents));
    make_folder(folder);
    Names paths;
    for (const auto& [name, text] : files) {
        write_file(paths.emplace_back(fmt::format("{}/{}", folder, name)), text);
    }
    remove_latex_files(folder, paths);
}

}  // namespace skybid::report::latex
