#include "host/report/verdict.hpp"

#include <algorithm>
#include <cmath>

#include "host/base/format.hpp"

namespace skybid::report {
namespace {

struct Lead {
    std::vector<int> winners;  ///< Several in a tie, and none if no scheme has a mean.
    int rival = none;          ///< The next after a single winner.
    Estimate margin;           ///< Positive if the winner is better.
    bool paired = false;

    [[nodiscard]] bool resolved() const { return margin.mean > margin.half_width; }
};

/// The same trades, added up in another order, can differ in their last digits.
bool are_level(double a, double b) { return std::abs(a - b) <= 1e-12 * max(std::abs(a), std::abs(b)); }

/// Nothing that it says depends on the order in which the schemes were named.
class Judge {
  public:
    explicit Judge(const Results& results)
        : results_(results),
          metric_(headline_index(results.info())),
          sign_(results.info().metrics[metric_].better == Better::lower ? -1 : 1) {
        for (int slot = 0; slot < results.schemes(); ++slot) {
            (origin(slot) == Origin::benchmark ? benchmarks_ : contenders_).push_back(slot);
        }
        // A benchmark is a yardstick and not a mechanism, so it competes only when nothing else would.
        if (contenders_.size() < 2) {
            contenders_.insert(contenders_.end(), benchmarks_.begin(), benchmarks_.end());
            benchmarks_.clear();
        }
        sort_by_name(contenders_);
        sort_by_name(benchmarks_);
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
            if (!lead.winners.empty() && is_defined(mean(last, slot).mean)) {
                said.push_back(fmt::format("The benchmark {} has {}.", name(slot), shown(mean(last, slot))));
            }
        }
        for (const int slot : contenders_) {
            if (const std::string& caveat = info(slot).caveat;
                !caveat.empty() && contenders_.size() > 1 && ever_leads(slot)) {
                said.push_back(caveat);
            }
        }
        return said;
    }

  private:
    [[nodiscard]] const Estimate& mean(int point, int slot) const { return results_.mean(point, slot, metric_); }
    [[nodiscard]] const std::string& name(int slot) const { return results_.scenario().scheme_name(slot); }
    [[nodiscard]] const char* best_word() const { return sign_ > 0 ? "highest" : "lowest"; }
    static std::string shown(const Estimate& estimate) { return format_estimate(estimate.mean, estimate.half_width); }

    [[nodiscard]] const SchemeInfo& info(int slot) const {
        return results_.info().schemes[results_.scenario().schemes[slot]];
    }
    [[nodiscard]] Origin origin(int slot) const { return info(slot).origin; }

    [[nodiscard]] bool ever_leads(int slot) const {
        for (int point = 0; point < results_.scenario().point_count(); ++point) {
            if (best_of(point, contenders_) == std::vector{slot}) {
                return true;
            }
        }
        return false;
    }

    void sort_by_name(std::vector<int>& slots) const {
        std::sort(slots.begin(), slots.end(), [&](int a, int b) { return name(a) < name(b); });
    }

    /// "a, b and c"
    [[nodiscard]] std::string list(const std::vector<int>& slots) const {
        Names others;
        for (int i = 0; i + 1 < count_of(slots); ++i) {
            others.push_back(name(slots[i]));
        }
        return join(others) + " and " + name(slots.back());
    }

    /// Those of these schemes that have the best mean.
    [[nodiscard]] std::vector<int> best_of(int point, std::vector<int> slots) const {
        std::erase_if(slots, [&](int slot) { return !is_defined(mean(point, slot).mean); });
        double best = -infinity;
        for (const int slot : slots) {
            best = max(best, sign_ * mean(point, slot).mean);
        }
        std::erase_if(slots, [&](int slot) { return !are_level(sign_ * mean(point, slot).mean, best); });
        return slots;
    }

    /// Only the subject is paired with the others, and it may be merely the first named.
    [[nodiscard]] bool are_paired(int a, int b) const {
        const int subject = results_.subject();
        const bool is_chosen = origin(subject) == Origin::paper || origin(subject) == Origin::user ||
                               subject != usual_subject_slot(results_.info(), results_.scenario().schemes);
        return (a == subject || b == subject) && (is_chosen || results_.schemes() == 2);
    }

    [[nodiscard]] Lead lead_at(int point) const {
        Lead lead{best_of(point, contenders_)};
        if (lead.winners.size() != 1) {
            return lead;
        }
        const int winner = lead.winners[0];
        std::vector<int> others = contenders_;
        std::erase(others, winner);
        const std::vector<int> rivals = best_of(point, others);
        if (rivals.empty()) {
            return lead;
        }
        lead.rival = rivals[0];
        lead.paired = are_paired(winner, lead.rival);
        if (lead.paired) {
            const bool subject_wins = winner == results_.subject();
            lead.margin = results_.difference(point, subject_wins ? lead.rival : winner, metric_);
            lead.margin.mean *= subject_wins ? sign_ : -sign_;
        } else {
            const Estimate& first = mean(point, winner);
            const Estimate& second = mean(point, lead.rival);
            lead.margin = {0, sign_ * (first.mean - second.mean), std::hypot(first.half_width, second.half_width)};
        }
        return lead;
    }

    [[nodiscard]] std::string over_the_sweep() const {
        const int points = results_.scenario().point_count();
        const std::string& metric = results_.info().headline;
        std::vector<int> wins(results_.schemes());
        int ties = 0;
        int resolved = 0;
        for (int point = 0; point < points; ++point) {
            const Lead lead = lead_at(point);
            if (lead.winners.size() == 1) {
                ++wins[lead.winners[0]];
            }
            ties += lead.winners.size() > 1 ? 1 : 0;
            resolved += lead.resolved() ? 1 : 0;
        }
        std::vector<int> ranked = contenders_;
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
        const Names where = results_.scenario().assignments(point);
        const std::string at = where.empty() ? "" : "At " + join(where) + ", ";
        const std::string& metric = results_.info().headline;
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
