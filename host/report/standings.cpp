#include "host/report/standings.hpp"

#include <algorithm>
#include <cmath>

#include "host/base/numbers.hpp"

namespace skybid::report {

Standings::Standings(const Results& results, int metric)
    : results_(results), metric_(metric), sign_(results.info().metrics[metric].better == Better::lower ? -1 : 1) {
    for (int slot = 0; slot < results.schemes(); ++slot) {
        (origin(slot) == Origin::benchmark ? benchmarks : contenders).push_back(slot);
    }
    if (contenders.size() < 2) {
        contenders.insert(contenders.end(), benchmarks.begin(), benchmarks.end());
        benchmarks.clear();
    }
    const Scenario& scenario = results.scenario();
    for (std::vector<int>* slots : {&contenders, &benchmarks}) {
        std::sort(slots->begin(), slots->end(),
                  [&](int a, int b) { return scenario.scheme_name(a) < scenario.scheme_name(b); });
    }
}

Origin Standings::origin(int slot) const { return results_.info().schemes[results_.scenario().schemes[slot]].origin; }

std::vector<int> Standings::best_of(int point, std::vector<int> slots) const {
    std::erase_if(slots, [&](int slot) { return !is_defined(mean(point, slot).mean); });
    double best = -infinity;
    for (const int slot : slots) {
        best = max(best, sign_ * mean(point, slot).mean);
    }
    std::erase_if(slots, [&](int slot) { return !are_level(sign_ * mean(point, slot).mean, best); });
    return slots;
}

/// Only the subject is paired with the others, and it may be merely the first named.
bool Standings::are_paired(int a, int b) const {
    const int subject = results_.subject();
    const bool is_chosen = origin(subject) == Origin::paper || origin(subject) == Origin::user ||
                           subject != usual_subject_slot(results_.info(), results_.scenario().schemes);
    return (a == subject || b == subject) && (is_chosen || results_.schemes() == 2);
}

Lead Standings::lead_over(int point, int winner, int rival) const {
    Lead lead{{winner}, rival, {}, are_paired(winner, rival)};
    if (lead.paired) {
        const bool subject_wins = winner == results_.subject();
        lead.margin = results_.difference(point, subject_wins ? rival : winner, metric_);
        lead.margin.mean *= subject_wins ? sign_ : -sign_;
    } else {
        const Estimate& first = mean(point, winner);
        const Estimate& second = mean(point, rival);
        lead.margin = {0, sign_ * (first.mean - second.mean), std::hypot(first.half_width, second.half_width)};
    }
    return lead;
}

Lead Standings::lead_at(int point) const {
    const std::vector<int> winners = best_of(point, contenders);
    if (winners.size() != 1) {
        return {winners};
    }
    std::vector<int> others = contenders;
    std::erase(others, winners[0]);
    const std::vector<int> rivals = best_of(point, others);
    return rivals.empty() ? Lead{winners} : lead_over(point, winners[0], rivals[0]);
}

int Standings::clear_winner(int point) const {
    const Lead lead = lead_at(point);
    if (!lead.resolved() || results_.info().metrics[metric_].better == Better::neither) {
        return none;
    }
    const int winner = lead.winners[0];
    const auto is_close = [&](int other) {
        return other != winner && is_defined(mean(point, other).mean) && !lead_over(point, winner, other).resolved();
    };
    return std::any_of(contenders.begin(), contenders.end(), is_close) ? none : winner;
}

}  // namespace skybid::report
