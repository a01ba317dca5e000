#include "host/report/verdict.hpp"

#include <algorithm>
#include <cmath>

#include "host/base/format.hpp"

namespace skybid::report {
namespace {

struct Lead {
    int winner = none;
    int rival = none;
    Estimate margin;  ///< Positive if the winner is better.
    bool paired = false;

    [[nodiscard]] bool resolved() const { return margin.mean > margin.half_width; }
};

class Judge {
  public:
    explicit Judge(const Results& results)
        : results_(results),
          metric_(headline_index(results.info())),
          sign_(results.info().metrics[metric_].better == Better::lower ? -1 : 1) {
        for (int slot = 0; slot < results.schemes(); ++slot) {
            (results.info().schemes[results.scenario().schemes[slot]].origin == Origin::benchmark ? benchmarks_
                                                                                                  : contenders_)
                .push_back(slot);
        }
        // A benchmark is a yardstick and not a mechanism, so it competes only when nothing else would.
        if (contenders_.size() < 2) {
            contenders_.insert(contenders_.end(), benchmarks_.begin(), benchmarks_.end());
            benchmarks_.clear();
        }
    }

    [[nodiscard]] Names sentences() const {
        const int last = results_.scenario().point_count() - 1;
        Names said;
        if (last > 0 && contenders_.size() > 1) {
            said.push_back(over_the_sweep());
        }
        const Lead lead = lead_at(last);
        said.push_back(at_point(last, lead));
        for (const int slot : benchmarks_) {
            if (lead.winner != none && is_defined(mean(last, slot).mean)) {
                said.push_back(fmt::format("The benchmark {} has {}.", name(slot), shown(mean(last, slot))));
            }
        }
        return said;
    }

  private:
    [[nodiscard]] const Estimate& mean(int point, int slot) const { return results_.mean(point, slot, metric_); }
    [[nodiscard]] const std::string& name(int slot) const { return results_.scenario().scheme_name(slot); }
    [[nodiscard]] const char* best_word() const { return sign_ > 0 ? "highest" : "lowest"; }
    static std::string shown(const Estimate& estimate) { return format_estimate(estimate.mean, estimate.half_width); }

    [[nodiscard]] Lead lead_at(int point) const {
        std::vector<int> ranked = contenders_;
        std::erase_if(ranked, [&](int slot) { return !is_defined(mean(point, slot).mean); });
        std::stable_sort(ranked.begin(), ranked.end(),
                         [&](int a, int b) { return sign_ * mean(point, a).mean > sign_ * mean(point, b).mean; });
        if (ranked.size() < 2) {
            return {ranked.empty() ? none : ranked[0], none, {}};
        }
        Lead lead{ranked[0], ranked[1], {}, ranked[0] == results_.subject() || ranked[1] == results_.subject()};
        if (lead.paired) {
            const bool subject_wins = lead.winner == results_.subject();
            lead.margin = results_.difference(point, subject_wins ? lead.rival : lead.winner, metric_);
            lead.margin.mean *= subject_wins ? sign_ : -sign_;
        } else {
            const Estimate& first = mean(point, lead.winner);
            const Estimate& second = mean(point, lead.rival);
            lead.margin = {0, sign_ * (first.mean - second.mean), std::hypot(first.half_width, second.half_width)};
        }
        return lead;
    }

    [[nodiscard]] std::string over_the_sweep() const {
        const int points = results_.scenario().point_count();
        std::vector<int> wins(results_.schemes());
        int resolved = 0;
        for (int point = 0; point < points; ++point) {
            if (const Lead lead = lead_at(point); lead.winner != none) {
                ++wins[lead.winner];
                resolved += lead.resolved() ? 1 : 0;
            }
        }
        std::vector<int> ranked = contenders_;
        std::stable_sort(ranked.begin(), ranked.end(), [&](int a, int b) { return wins[a] > wins[b]; });
        std::string text = fmt::format("{} has the {} {} at {} of {} points", name(ranked[0]), best_word(),
                                       results_.info().headline, wins[ranked[0]], points);
        for (int i = 1; i < count_of(ranked) && wins[ranked[i]] > 0; ++i) {
            text += fmt::format(", {} at {}", name(ranked[i]), wins[ranked[i]]);
        }
        return text + fmt::format("; the lead is resolved at {}.", resolved == points ? "all of them"
                                                                   : resolved == 0    ? "none"
                                                                                      : std::to_string(resolved));
    }

    [[nodiscard]] std::string at_point(int point, const Lead& lead) const {
        const Names where = results_.scenario().assignments(point);
        const std::string at = where.empty() ? "" : "At " + join(where) + ", ";
        const std::string& metric = results_.info().headline;
        if (lead.rival == none) {
            return lead.winner == none ? fmt::format("{}{} is undefined in every trial.", at, metric)
                                       : fmt::format("{}{} has a {} of {}.", at, name(lead.winner), metric,
                                                     shown(mean(point, lead.winner)));
        }
        if (lead.margin.mean == 0) {
            return fmt::format("{}{} and {} share the {} {}, {}.", at, name(lead.winner), name(lead.rival), best_word(),
                               metric, shown(mean(point, lead.winner)));
        }
        const double share = ratio(lead.margin.mean, std::abs(mean(point, lead.rival).mean));
        return fmt::format("{}{} has the {} {}, {}, ahead of {} by {}{}. The difference is {} ({}).", at,
                           name(lead.winner), best_word(), metric, shown(mean(point, lead.winner)), name(lead.rival),
                           shown(lead.margin), is_defined(share) ? fmt::format(" ({:.1f}%)", 100 * share) : "",
                           lead.resolved() ? "resolved" : "not resolved by these trials",
                           lead.paired ? "paired 95% interval" : "unpaired 95% interval");
    }

    const Results& results_;
    int metric_;
    double sign_;
    std::vector<int> contenders_;
    std::vector<int> benchmarks_;
};

}  // namespace

Names verdict(const Results& results) { return Judge(results).sentences(); }

std::vector<Names> table_of_means(const Results& results, int metric, int most_rows) {
    const Scenario& scenario = results.scenario();
    const bool swept = !scenario.sweep.empty();
    std::vector<Names> rows{swept ? scenario.swept_names() : Names{"metric"}};
    for (int slot = 0; slot < results.schemes(); ++slot) {
        rows[0].push_back(scenario.scheme_name(slot));
    }
    for (int i = 0; i < (swept ? min(scenario.point_count(), most_rows) : results.metrics()); ++i) {
        Names& cells = rows.emplace_back(swept ? scenario.labels(i) : Names{results.info().metrics[i].name});
        for (int slot = 0; slot < results.schemes(); ++slot) {
            const Estimate& estimate = swept ? results.mean(i, slot, metric) : results.mean(0, slot, i);
            cells.push_back(format_estimate(estimate.mean, estimate.half_width));
        }
    }
    return rows;
}

std::vector<Names> table_of_comparisons(const Results& results, int most_rows) {
    const Scenario& scenario = results.scenario();
    const int metric = headline_index(results.info());
    std::vector<Names> rows{scenario.swept_names()};
    for (int point = 0; point < min(scenario.point_count(), most_rows); ++point) {
        rows.push_back(scenario.labels(point));
        for (int slot = 0; slot < results.schemes(); ++slot) {
            if (slot != results.subject()) {
                const Estimate& difference = results.difference(point, slot, metric);
                rows.back().push_back(format_estimate(difference.mean, difference.half_width));
                if (point == 0) {
                    rows[0].push_back(scenario.scheme_name(slot));
                }
            }
        }
    }
    return rows;
}

}  // namespace skybid::report
