#pragma once

#include "host/engine/matcher.hpp"
#include "host/models/stackelberg/model.hpp"

namespace skybid::stackelberg {

/// Each UAV's cluster, or `none`.
using Pairs = std::vector<int>;

/// Pairs UAVs with clusters, with workspaces that last from one market to the next.
class Pairing {
  public:
    /// Valid until the next call. A user's scheme is not checked here.
    [[nodiscard]] const Pairs& match(const SchemeEntry& scheme, const Market& market);

    /// Likewise, but an infeasible outcome of a user's scheme throws.
    [[nodiscard]] const Pairs& match_checked(const SchemeEntry& scheme, const Market& market);

    [[nodiscard]] const Pairs& match_optimally(const Market& market);

    /// Calls visit(uav, cluster) for each pair that would both rather have each other.
    template <class Visit>
    void for_each_blocking_pair(const Market& market, const Pairs& matching, Visit visit) {
        matcher_.for_each_blocking_pair(preferences(market), matching, visit);
    }

  private:
    friend std::vector<SchemeEntry> declared_schemes();

    Preferences preferences(const Market& market);
    void accept_at_once(const Market& market, double Offer::*winner_by);
    void accept_deferred(const Market& market);
    void take_cheapest(const Market& market);
    void pick_at_random(const Market& market);

    Pairs matching_;
    std::vector<int> clusters_;  ///< Those still free.
    std::vector<int> suitors_;
    std::vector<double> of_uav_;
    std::vector<double> of_cluster_;
    Matcher matcher_;
};

/// What makes a matching infeasible, or nothing.
[[nodiscard]] std::string flaw_in(const Pairs& matching, const Market& market);

}  // namespace skybid::stackelberg
