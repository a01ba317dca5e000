#include "host/models/procurement/greedy_auction.hpp"

#include <cmath>

namespace skybid::procurement {
namespace {

double ranking_price(const Round& round, const Lot& lot, double extra) {
    return round.uavs[lot.uav].unit_price * lot.offer.view.load_mbit + extra;
}

/// In this form, so that offers with the same load for each task tie exactly.
double price_per_task(const Round& round, const Lot& lot, double extra, int tasks) {
    return round.uavs[lot.uav].unit_price * (double{lot.offer.view.load_mbit} / tasks) + extra / tasks;
}

}  // namespace

/// Wang and Duan's value of a limited capacity over time, for uniform margins.
void GreedyAuction::tabulate_values(int slots) {
    const int width = slots + 1;
    if (count_of(values_) == width * width) {
        return;
    }
    values_.assign(square(static_cast<std::size_t>(width)), 0.0);
    for (int n = 0; n < slots; ++n) {
        const double* now = row(values_.data(), n, width);
        for (int k = 1; k <= slots; ++k) {
            row(values_.data(), n + 1, width)[k] = now[k] + square(1 - (now[k] - now[k - 1])) / 4;
        }
    }
}

double GreedyAuction::opportunity_cost(const Round& round, const Lot& lot) const {
    const double full_job_j = round.parameters->full_job_j();
    if (full_job_j == 0) {
        return 0;
    }
    const auto jobs =
        static_cast<int>(clamp<double>(std::ceil(round.uavs[lot.uav].left_j / full_job_j), 1, round.slots));
    const double* value = row(values_.data(), round.slots - 1 - round.slot, round.slots + 1);
    return (value[jobs] - value[jobs - 1]) *
           max(round.parameters->cloud_coins_per_mbit * lot.offer.view.load_mbit - round.claim(lot), 0.0) *
           lot.energy_j / full_job_j;
}

void GreedyAuction::gather(const Round& round, Markup markup) {
    if (markup == Markup::opportunity) {
        tabulate_values(round.slots);
    }
    waiting_.assign(round.words, ~u64{0});
    live_.clear();
    for (int i = 0; i < count_of(round.lots); ++i) {
        if (const Lot& lot = round.lots[i]; round.is_valid(lot)) {
            const double added = markup == Markup::battery       ? round.markups[lot.uav] * lot.energy_j
                                 : markup == Markup::opportunity ? opportunity_cost(round, lot)
                                                                 : 0;
            live_.push_back({i, lot.uav, 0, round.parameters->flight_coins_per_m * lot.offer.view.flight_m + added, 0});
        }
    }
}

/// Takes the live offer of least score(lot, candidate) until none is left. decide(candidate, next least score) tells
/// whether it wins; either way its tasks stop waiting.
template <class Score, class Decide>
void GreedyAuction::run(const Round& round, Score score, Decide decide) {
    for (int retired = none;;) {
        int kept = 0;
        int best = none;
        double least = infinity;
        double second = infinity;
        for (Candidate candidate : live_) {
            const Lot& lot = round.lots[candidate.lot];
            const int fresh = candidate.uav == retired ? 0 : count_common(lot.members, waiting_);
            if (fresh == 0) {
                continue;
            }
            if (fresh != candidate.fresh) {
                candidate.fresh = fresh;
                candidate.score = score(lot, candidate);
            }
            best = candidate.score < least ? kept : best;  // A branch here cannot be predicted.
            second = min(second, max(least, candidate.score));
            least = min(least, candidate.score);
            live_[kept++] = candidate;
        }
        live_.resize(kept);
        if (best == none) {
            return;
        }
        const Lot& lot = round.lots[live_[best].lot];
        retired = decide(live_[best], second, round.load_of(lot.members, waiting_)) ? lot.uav : none;
        remove_from(waiting_, lot.members);
    }
}

void GreedyAuction::clear_by_price(const Round& round, Markup markup, Wins& wins) {
    gather(round, markup);
    run(
        round, [&](const Lot& lot, const Candidate& c) { return price_per_task(round, lot, c.extra, c.fresh); },
        [&](const Candidate& c, double second, double fresh_load) {
            const double cloud = round.parameters->cloud_coins_per_mbit * fresh_load;
            const bool cheaper = ranking_price(round, round.lots[c.lot], c.extra) <= cloud;
            if (cheaper) {
                wins.push_back({c.lot, second < infinity ? c.fresh * second : cloud, fresh_load});
            }
            return cheaper;
        });
}

void GreedyAuction::clear_trac(const Round& round, Wins& wins) {
    gather(round, Markup::nothing);
    run(
        round,
        [&](const Lot& lot, const Candidate& c) {
            return price_per_task(round, lot, c.extra, count_common(lot.members, lot.members));
        },
        [&](const Candidate& c, double /*second*/, double fresh_load) {
            const bool cheaper =
                ranking_price(round, round.lots[c.lot], c.extra) <= round.parameters->cloud_coins_per_mbit * fresh_load;
            if (cheaper) {
                wins.push_back({c.lot, undefined, fresh_load});
            }
            return cheaper;
        });
}

void GreedyAuction::clear_odsh(const Round& round, Wins& wins) {
    constexpr double base = 2 * max_users;
    gather(round, Markup::nothing);
    // The shortest flight, then the most fresh tasks, then the fewest members.
    run(
        round,
        [&](const Lot& lot, const Candidate& c) {
            return (whole_metres(lot.offer.view.flight_m) * base - c.fresh) * base +
                   count_common(lot.members, lot.members);
        },
        [&](const Candidate& c, double /*second*/, double fresh_load) {
            wins.push_back({c.lot, undefined, fresh_load});
            return true;
        });
}

}  // namespace skybid::procurement
