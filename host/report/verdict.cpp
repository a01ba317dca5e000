#include "host/report/verdict.hpp"

#include <algorithm>
#include <cmath>

#include "host/base/format.hpp"
#include "host/report/standings.hpp"

namespace skybid::report {
namespace {

class Judge {
  public:
    Judge(const Results& results, Wording wording)
        : results_(results),
          words_(results.scenario(), wording),
          has_labels_(wording == Wording::labels),
          metric_(headline_index(results.info())),
          standings_(results, metric_) {}

    [[nodiscard]] Names sentences() const {
        const int last = results_.scenario().point_count() - 1;
        Names said;
        if (last > 0 && standings_.contenders.size() > 1) {
            said.push_back(over_the_sweep());
        }
        const Lead lead = standings_.lead_at(last);
        said.push_back(at_point(last, lead));
        for (const int slot : standings_.benchmarks) {
            if (!lead.winners.empty() && is_defined(mean(last, slot).mean)) {
                said.push_back(fmt::format("The benchmark {} has {}.", name(slot), shown(mean(last, slot))));
            }
        }
        for (const int slot : standings_.contenders) {
            if (const std::string& caveat = results_.info().schemes[results_.scenario().schemes[slot]].caveat;
                !caveat.empty() && standings_.contenders.size() > 1 && ever_leads(slot)) {
                said.push_back(caveat);
            }
        }
        return said;
    }

  private:
    [[nodiscard]] const Estimate& mean(int point, int slot) const { return results_.mean(point, slot, metric_); }
    [[nodiscard]] std::string name(int slot) const { return words_.scheme(slot); }
    [[nodiscard]] const char* best_word() const {
        return results_.info().metrics[metric_].better != Better::lower ? "highest" : "lowest";
    }
    static std::string shown(const Estimate& estimate) { return format_estimate(estimate.mean, estimate.half_width); }

    [[nodiscard]] bool ever_leads(int slot) const {
        for (int point = 0; point < results_.scenario().point_count(); ++point) {
            if (standings_.lead_at(point).winners == std::vector{slot}) {
                return true;
            }
        }
        return false;
    }

    /// "a, b and c"
    [[nodiscard]] std::string list(const std::vector<int>& slots) const {
        Names others;
        for (int i = 0; i + 1 < count_of(slots); ++i) {
            others.push_back(name(slots[i]));
        }
        return join(others) + " and " + name(slots.back());
    }

    [[nodiscard]] std::string over_the_sweep() const {
        const int points = results_.scenario().point_count();
        const std::string metric = words_.metric_in_sentence(metric_);
        std::vector<int> wins(results_.schemes());
        int ties = 0;
        int resolved = 0;
        for (int point = 0; point < points; ++point) {
            const Lead lead = standings_.lead_at(point);
            if (lead.winners.size() == 1) {
                ++wins[lead.winners[0]];
            }
            ties += lead.winners.size() > 1 ? 1 : 0;
            resolved += lead.resolved() ? 1 : 0;
        }
        std::vector<int> ranked = standings_.contenders;
        std::stable_sort(ranked.begin(), ranked.end(), [&](int a, int b) { return wins[a] > wins[b]; });
        if (wins[ranked[0]] == 0) {
            return fmt::format("No scheme leads alone: the {} {} is a tie at {} of {} points.", best_word(), metric,
                               ties, points);
        }
        std::string text = fmt::format("{} has the {} {} at {} of {} points", name(ranked[0]), best_word(), metric,
                                       wins[ranked[0]], points);
        for (int i = 1; i < count_of(ranked) && wins[ranked[i]] > 0; ++i) {
            text += fmt::format(", {} at {}", name(ranked[i]), wins[ranked[i]]);
        }
        if (ties > 0) {
            text += fmt::format(", and there is a tie at {}", ties);
        }
        return text + fmt::format("; the lead is resolved at {}.", resolved == points ? "all of them"
                                                                   : resolved == 0    ? "none"
                                                                                      : std::to_string(resolved));
    }

    [[nodiscard]] std::string at_point(int point, const Lead& lead) const {
        Names where = words_.assignments(point);
        if (has_labels_) {
            std::transform(where.begin(), where.end(), where.begin(), in_sentence);
        }
        const std::string at = where.empty() ? "" : "At " + join(where) + ", ";
        const std::string metric = words_.metric_in_sentence(metric_);
        if (lead.winners.empty()) {
            return fmt::format("{}{} is undefined in every trial.", at, metric);
        }
        const int winner = lead.winners[0];
        const std::string best = shown(mean(point, winner));
        if (lead.winners.size() > 1) {
            return fmt::format("{}{} share the {} {}, {}.", at, list(lead.winners), best_word(), metric, best);
        }
        if (lead.rival == none) {
            return fmt::format("{}{} has a {} of {}.", at, name(winner), metric, best);
        }
        const double share = ratio(lead.margin.mean, std::abs(mean(point, lead.rival).mean));
        return fmt::format("{}{} has the {} {}, {}, ahead of {} by {}{}. The difference is {} ({}).", at, name(winner),
                           best_word(), metric, best, name(lead.rival), shown(lead.margin),
                           is_defined(share) ? fmt::format(" ({:.1f}%)", 100 * share) : "",
                           lead.resolved() ? "resolved" : "not resolved by these trials",
                           lead.paired ? "paired 95% interval" : "unpaired 95% interval");
    }

    const Results& results_;
    Words words_;
    bool has_labels_;
    int metric_;
    Standings standings_;
};

}  // namespace

Names verdict(const Results& results, Wording wording) {
    Names said = Judge(results, wording).sentences();
    const Names deficits = describe_deficits(results, headline_index(results.info()), wording);
    said.insert(said.end(), deficits.begin(), deficits.end());
    return said;
}

Names describe_deficits(const Results& results, int metric, Wording wording) {
    const ModelInfo& info = results.info();
    const Words words(results.scenario(), wording);
    const int surplus = surplus_behind(info, metric);
    const int points = results.scenario().point_count();
    Names said;
    for (int slot = 0; slot < results.schemes() && surplus != none; ++slot) {
        Estimate worst{.mean = 0};
        for (int point = 0; point < points; ++point) {
            if (results.mean(point, slot, surplus).mean < worst.mean) {
                worst = results.mean(point, slot, surplus);
            }
        }
        if (is_deficit(worst.mean)) {
            said.push_back(fmt::format("{} runs a deficit of {}{}, which {} does not count; the metric {} does.",
                                       words.scheme(slot), points > 1 ? "up to " : "",
                                       format_estimate(-worst.mean, worst.half_width), words.metric_in_sentence(metric),
                                       words.metric_in_sentence(find_name(names_of(info.metrics), info.budget->net))));
        }
    }
    return said;
}

std::vector<Names> table_of_means(const Results& results, int metric, int most_rows, Wording wording) {
    const Scenario& scenario = results.scenario();
    const Words words(scenario, wording);
    const bool swept = !scenario.sweep.empty();
    std::vector<Names> rows{swept ? words.key_headings() : Names{wording == Wording::labels ? "Metric" : "metric"}};
    for (int slot = 0; slot < results.schemes(); ++slot) {
        rows[0].push_back(words.scheme(slot));
    }
    for (int i = 0; i < (swept ? min(scenario.point_count(), most_rows) : results.metrics()); ++i) {
        Names& cells = rows.emplace_back(swept ? words.values(i) : Names{words.metric_heading(i)});
        for (int slot = 0; slot < results.schemes(); ++slot) {
            const Estimate& estimate = swept ? results.mean(i, slot, metric) : results.mean(0, slot, i);
            cells.push_back(format_estimate(estimate.mean, estimate.half_width));
        }
    }
    return rows;
}

std::string as_text(const Results& results) {
    constexpr int most_rows = 60;
    const Scenario& scenario = results.scenario();
    const std::string what = scenario.sweep.empty() ? "Means" : results.info().headline + ", means";
    std::string text = fmt::format("{}\n{} ± 95% intervals\n\n",
                                   excerpt(scenario.title.empty() ? results.info().name : scenario.title, 200), what);
    text += format_table(table_of_means(results, headline_index(results.info()), most_rows),
                         scenario.sweep.empty() ? 1 : 0);
    if (scenario.point_count() > most_rows) {
        text += fmt::format("and {} in summary.csv\n", counted(scenario.point_count() - most_rows, "more point"));
    }
    return text + "\n" + join(verdict(results), "\n") + "\n";
}

std::vector<Names> table_of_comparisons(const Results& results, int most_rows) {
    const Scenario& scenario = results.scenario();
    const int metric = headline_index(results.info());
    const Words words(scenario, Wording::labels);
    std::vector<Names> rows{words.key_headings()};
    for (int point = 0; point < min(scenario.point_count(), most_rows); ++point) {
        rows.push_back(words.values(point));
        for (int slot = 0; slot < results.schemes(); ++slot) {
            if (slot != results.subject()) {
                const Estimate& difference = results.difference(point, slot, metric);
                rows.back().push_back(format_estimate(difference.mean, difference.half_width));
                if (point == 0) {
                    rows[0].push_back(words.scheme(slot));
                }
            }
        }
    }
    return rows;
}

}  // namespace skybid::report
