#include "host/models/procurement/duals.hpp"

namespace skybid::procurement {
namespace {

double marked_up_claim(const Round& round, const Lot& lot) {
    return round.claim(lot) + round.markups[lot.uav] * lot.energy_j;
}

/// Follows A_winner, and notes the average costs that each task meets.
class Walk {
  public:
    explicit Walk(const Round& round)
        : paid(round.tasks.count),
          met(round.tasks.count, {infinity, 0}),
          winner_of(round.tasks.count, none),
          round_(round),
          waiting_(round.words, ~u64{0}),
          is_hired_(round.uavs.size()),
          is_taken_(round.lots.size()) {
        for (int task = 0; task < round.tasks.count; ++task) {
            paid[task] = round.rules->cloud_coins_per_mbit * round.tasks.size_mbit[task];
        }
        for (Least best; (best = cheapest(Among::candidates)).place != none;) {
            take(best);
        }
    }

    std::vector<double> paid;           ///< For each task: its winner's average cost, or the cloud's price.
    std::vector<Interval<double>> met;  ///< Its least and greatest phi and phi'.
    std::vector<int> winner_of;

  private:
    enum class Among { candidates, grand_set };

    [[nodiscard]] Least cheapest(Among among) const {
        Least best{none, infinity};
        for (int i = 0; i < count_of(round_.lots); ++i) {
            const Lot& lot = round_.lots[i];
            const int fresh = count_common(lot.members, waiting_);
            const bool is_open =
                among == Among::grand_set ? is_taken_[i] == 0 : round_.is_valid(lot) && is_hired_[lot.uav] == 0;
            if (is_open && fresh > 0 && marked_up_claim(round_, lot) / fresh < best.value) {
                best = {i, marked_up_claim(round_, lot) / fresh};
            }
        }
        return best;
    }

    template <class Visit>
    void for_each_fresh(const Lot& lot, Visit visit) const {
        for_each_member(lot.members, [&](int task) {
            if ((waiting_[task / 64] >> (task % 64U) & 1U) != 0) {
                visit(task);
            }
        });
    }

    void take(Least best) {
        for (const Least pick : {best, cheapest(Among::grand_set)}) {
            for_each_fresh(round_.lots[pick.place], [&](int task) {
                met[task] = {min(met[task].low, pick.value), max(met[task].high, pick.value)};
            });
        }
        const Lot& lot = round_.lots[best.place];
        if (marked_up_claim(round_, lot) <=
            round_.rules->cloud_coins_per_mbit * round_.load_of(lot.members, waiting_)) {
            is_hired_[lot.uav] = 1;
            for_each_fresh(lot, [&](int task) {
                paid[task] = best.value;
                winner_of[task] = best.place;
            });
        }
        is_taken_[best.place] = 1;
        remove_from(waiting_, lot.members);
    }

    const Round& round_;
    std::vector<u64> waiting_;
    std::vector<char> is_hired_;
    std::vector<char> is_taken_;
};

}  // namespace

Duals find_duals(const Round& round) {
    const Walk walk(round);
    double harmonic = 0;
    double epsilon = 1;
    for (int task = 0; task < round.tasks.count; ++task) {
        harmonic += 1.0 / (task + 1);
        epsilon = max(epsilon, walk.met[task].high / walk.met[task].low);
    }
    Duals duals{std::vector<double>(round.tasks.count), std::vector<double>(round.lots.size()),
                max(harmonic, 1.0) * epsilon};
    for (int task = 0; task < round.tasks.count; ++task) {
        const int winner = walk.winner_of[task];
        const double greatest = winner == none ? walk.paid[task] : walk.met[task].high;
        duals.task_prices[task] = greatest / duals.alpha;
        if (winner != none) {
            duals.lot_slacks[winner] += (greatest - walk.paid[task]) / duals.alpha;
        }
    }
    duals.worst_excess = -1;
    for (int i = 0; i < count_of(round.lots); ++i) {
        double prices = -duals.lot_slacks[i];
        for_each_member(round.lots[i].members, [&](int task) { prices += duals.task_prices[task]; });
        if (round.is_valid(round.lots[i])) {
            duals.worst_excess = max(duals.worst_excess, prices / marked_up_claim(round, round.lots[i]) - 1);
        }
    }
    return duals;
}

double least_energy_ratio(const Round& round) {
    double least = infinity;
    for (const Lot& lot : round.lots) {
        if (round.is_valid(lot) && lot.energy_j > 0) {
            least = min(least, round.uavs[lot.uav].budget_j / lot.energy_j);
        }
    }
    return least;
}

}  // namespace skybid::procurement
