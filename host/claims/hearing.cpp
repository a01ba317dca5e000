#include "host/claims/hearing.hpp"

#include <algorithm>

#include "host/io/csv.hpp"

namespace skybid::claims {
namespace {

std::string decider_name(const Hearing& hearing, const Finding& finding) {
    return finding.decider == none ? "" : hearing.uncertain[finding.decider].parameter->name;
}

std::string describe_measure(const Judgement& judgement) {
    if (!is_defined(judgement.measured)) {
        return "";
    }
    const Interval<double> ends = judgement.interval;
    const std::string interval = is_defined(ends.low) ? fmt::format(" ({:.4g} to {:.4g})", ends.low, ends.high) : "";
    return fmt::format("{:.4g}{}{}", judgement.measured, interval,
                       judgement.where.empty() ? "" : ", " + judgement.where);
}

}  // namespace

double Finding::share_holding() const {
    const auto holds = [](const Judgement& own) { return own.verdict == Verdict::holds; };
    return ratio(static_cast<double>(std::count_if(at_settings.begin(), at_settings.end(), holds)),
                 count_of(at_settings));
}

int Hearing::find_decider(const Finding& finding) const {
    std::vector<double> margins;
    bool changes = false;
    for (const Judgement& judgement : finding.at_settings) {
        margins.push_back(judgement.margin);
        changes = changes || judgement.verdict != finding.at_settings[0].verdict;
    }
    return changes ? claims::find_decider(uncertain, finding.claim.fixed_parameters, settings, margins) : none;
}

std::string Hearing::csv() const {
    std::string text =
        CsvLine()
            .texts(split("claim,source,stated,measured,ci_low,ci_high,verdict,share_holding,decided_by", ','))
            .end();
    for (const Finding& finding : findings) {
        const Judgement& own = finding.judgement;
        text += CsvLine()
                    .texts({finding.claim.text, finding.claim.source, finding.claim.stated})
                    .numbers({own.measured, own.interval.low, own.interval.high})
                    .text(name_of(own.verdict))
                    .number(finding.share_holding())
                    .text(decider_name(*this, finding))
                    .end();
    }
    return text;
}

std::vector<Names> Hearing::rows() const {
    std::vector<Names> lines{
        {"Claim", "Source", "Stated", "Measured", "Verdict", "Settings in which it holds", "Decided by"}};
    for (const Finding& finding : findings) {
        const double share = finding.share_holding();
        lines.push_back({finding.claim.text, finding.claim.source, finding.claim.stated,
                         describe_measure(finding.judgement), name_of(finding.judgement.verdict),
                         is_defined(share) ? fmt::format("{:.0f}%", 100 * share) : "", decider_name(*this, finding)});
    }
    for (Names& line : lines) {
        line.resize(line.size() - (settings.empty() ? 2 : 0));
    }
    return lines;
}

}  // namespace skybid::claims
