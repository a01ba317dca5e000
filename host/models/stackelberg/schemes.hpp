#pragma once

#include "host/engine/schemes.hpp"
#include "host/matching/assignment.hpp"
#include "host/matching/deferred_acceptance.hpp"
#include "skybid/stackelberg.hpp"

namespace skybid::stackelberg {

using UserSchemes = std::vector<Declared<Scheme>>;

/// Each UAV's cluster, or `none`.
using Matching = std::vector<int>;

/// Pairs UAVs with clusters under any scheme, with workspaces that last from one market to the next.
class Matcher {
  public:
    explicit Matcher(const UserSchemes& user_schemes) : user_schemes_(user_schemes) {}

    [[nodiscard]] static std::vector<SchemeInfo> describe(const UserSchemes& user_schemes);
    [[nodiscard]] static bool has_fixed_prices(int scheme);

    /// Valid until the next call. A user's scheme is not checked here.
    [[nodiscard]] const Matching& match(int scheme, const Market& market);

    /// Likewise, but an infeasible outcome of a user's scheme throws.
    [[nodiscard]] const Matching& match_checked(int scheme, const Market& market);

    [[nodiscard]] const Matching& match_optimally(const Market& market);

    /// Calls visit(uav, cluster) for each pair that would both rather have each other.
    template <class Visit>
    void for_each_blocking_pair(const Market& market, const Matching& matching, Visit visit) {
        skybid::for_each_blocking_pair(preferences(market), matching, held_, visit);
    }

  private:
    using Rule = void (*)(Matcher&, const Market&);
    static const std::vector<Declared<Rule>>& rules();

    Preferences preferences(const Market& market);
    void accept_at_once(const Market& market, double Offer::*winner_by);
    void take_cheapest(const Market& market);
    void pick_at_random(const Market& market);

    const UserSchemes& user_schemes_;
    Matching matching_;
    std::vector<int> clusters_;
    std::vector<int> suitors_;
    std::vector<double> of_uav_;
    std::vector<double> of_cluster_;
    std::vector<double> held_;
    DeferredAcceptance deferred_;
    Assignment assignment_;
};

/// What makes a matching infeasible, or nothing.
[[nodiscard]] std::string flaw_in(const Matching& matching, const Market& market);

}  // namespace skybid::stackelberg
