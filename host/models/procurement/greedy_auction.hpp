#pragma once

#include "host/models/procurement/round.hpp"

namespace skybid::procurement {

/// The schemes that take one offer after another: A_winner with A_payment (Algorithms 3 and 4), and two baselines.
class GreedyAuction {
  public:
    enum class Markup { nothing, battery, opportunity };

    void clear_by_price(const Round& round, Markup markup, Wins& wins);
    void clear_trac(const Round& round, Wins& wins);
    void clear_odsh(const Round& round, Wins& wins);

  private:
    /// A live offer.
    struct Candidate {
        int lot;
        int uav;
        int fresh;
        double extra;  ///< What its ranking price holds beside the price of its load.
        double score;
    };

    template <class Score, class Decide>
    void run(const Round& round, Score score, Decide decide);

    void gather(const Round& round, Markup markup);
    [[nodiscard]] double opportunity_cost(const Round& round, const Lot& lot) const;
    void tabulate_values(int slots);

    std::vector<Candidate> live_;
    std::vector<u64> waiting_;
    std::vector<double> values_;  ///< Of having k jobs' energy with n slots to come, at [n * (slots + 1) + k].
};

}  // namespace skybid::procurement
