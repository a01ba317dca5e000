#include "host/engine/lies.hpp"

#include <algorithm>

#include "host/base/format.hpp"
#include "host/models/stackelberg/audit.hpp"

namespace skybid::stackelberg {
namespace {

constexpr std::array deadline_factors{2.0, 1.25, 0.8, 0.5};
constexpr std::array capacity_factors{0.8, 0.5};

/// A user, who scales its deadlines; or a UAV, which scales what it has.
struct Liar {
    int user_place;  ///< Among the true needs, or `none`.
    int index;

    [[nodiscard]] bool is_user() const { return user_place != none; }
    [[nodiscard]] std::span<const double> factors() const {
        return is_user() ? std::span<const double>(deadline_factors) : capacity_factors;
    }
};

struct Report {
    Liar liar;
    float factor;

    void enter(const Community& community) const {
        if (liar.is_user()) {
            community.users[liar.index].upload_deadline_s *= factor;
            community.users[liar.index].compute_deadline_s *= factor;
        } else {
            community.uavs[liar.index].bandwidth_mhz *= factor;
            community.uavs[liar.index].compute_ghz *= factor;
        }
    }
};

class LieFinder {
  public:
    LieFinder(Clearing& clearing, const Priced& truth, std::vector<int> slots)
        : truth_(truth), clearing_(clearing), slots_(std::move(slots)), utilities_(slots_.size()) {
        for (int place = 0; place < truth.users(); ++place) {
            liars_.push_back({place, truth.user_at[place]});
        }
        for (int uav = 0; uav < truth.uavs(); ++uav) {
            liars_.push_back({none, uav});
        }
    }

    void try_all() {
        std::vector<Report> reports;
        for (const Liar liar : liars_) {
            for (const double factor : liar.factors()) {
                reports.push_back({liar, static_cast<float>(factor)});
            }
        }
        const Sizes sizes = truth_.community.sizes;
        const double bytes = 24.0 * sizes.uavs * sizes.users + 400.0 * sizes.pairs() + 200.0 * sizes.users;
        const int at_once = lies_at_once(clamp(count_of(reports), 1, clearing_.context.largest_call()), bytes);
        Repricer repricer(clearing_.context, Pricing::exact, truth_.community, at_once);
        for (int first = 0; first < count_of(reports); first += at_once) {
            try_together(repricer, std::span(reports).subspan(first, min(at_once, count_of(reports) - first)));
        }
    }

    void judge(Findings& findings) {
        clearing_.report(truth_);
        for (int i = 0; i < count_of(slots_); ++i) {
            const Settlement settlement = clearing_.settle(clearing_.context.scheme(slots_[i]));
            const double* utilities = utilities_[i].data();
            for (const Liar liar : liars_) {
                const double honest = utility(liar, settlement);
                const Lie best = best_lie(liar.factors(), utilities);
                utilities += liar.factors().size();
                findings.test(slots_[i], liar.is_user() ? Property::truthfulness : Property::uav_truthfulness)
                    .at_most(best.utility - honest, 10 * slack_for(honest), [&] {
                        const Contrast shown(honest, best.utility);
                        return Explanation{
                            fmt::format("with exact pricing, {} {} gains {:.4g} coins by reporting {} times its {}: "
                                        "its utility rises from {} to {}.",
                                        liar.is_user() ? "user" : "UAV", liar.index, best.utility - honest, best.factor,
                                        liar.is_user() ? "deadlines" : "bandwidth and compute", shown.first,
                                        shown.second),
                            lie_outcomes(fmt::format("{} {}", liar.is_user() ? "User" : "UAV", liar.index),
                                         liar.is_user() ? "deadlines" : "bandwidth and compute", honest, best)};
                    });
            }
        }
    }

  private:
    /// The true one, from a settlement of what is now reported.
    [[nodiscard]] double utility(Liar liar, const Settlement& settlement) const {
        if (!liar.is_user()) {
            const Priced& reported = clearing_.priced();
            return settlement.uav_utility(clearing_.costs, reported, liar.index,
                                          double{truth_.community.uavs[liar.index].compute_ghz} -
                                              reported.community.uavs[liar.index].compute_ghz);
        }
        const Need& need = truth_.clusters.needs[liar.user_place];
        const auto trade = std::find_if(settlement.trades.begin(), settlement.trades.end(),
                                        [&](const Trade& own) { return own.user == liar.index; });
        if (trade == settlement.trades.end()) {
            return 0;
        }
        return true_surplus(need.bandwidth, trade->bandwidth_mhz, trade->bandwidth_price) +
               true_surplus(need.compute, trade->compute_ghz, trade->compute_price);
    }

    /// For each scheme, and none for a built-in one.
    [[nodiscard]] std::vector<std::vector<full::Decision>> ask_users_schemes(const Priced& lied, int count) {
        std::vector<std::vector<full::Decision>> decisions(slots_.size());
        clearing_.showing.clear();
        for (int lie = 0; lie < count && clearing_.context.has_users_scheme(); ++lie) {
            clearing_.report(lied[lie]);
            clearing_.show();
        }
        for (int i = 0; i < count_of(slots_); ++i) {
            if (const SchemeEntry& scheme = clearing_.context.scheme(slots_[i]); scheme.is_users()) {
                const auto own = clearing_.showing.decide(*scheme.open(clearing_.seats(count)));
                decisions[i].assign(own.begin(), own.end());
            }
        }
        return decisions;
    }

    void try_together(Repricer& repricer, std::span<const Report> reports) {
        check_stop(clearing_.context.stop);
        for (int lie = 0; lie < count_of(reports); ++lie) {
            reports[lie].enter(repricer.restore(lie));
        }
        const Priced lied = repricer.price(count_of(reports));
        const auto decisions = ask_users_schemes(lied, count_of(reports));
        for (int lie = 0; lie < count_of(reports); ++lie) {
            clearing_.report(lied[lie]);
            for (int i = 0; i < count_of(slots_); ++i) {
                const SchemeEntry& scheme = clearing_.context.scheme(slots_[i]);
                const Pairs& pairs =
                    scheme.is_users() ? clearing_.adopt(scheme, decisions[i][lie]) : clearing_.match(scheme);
                utilities_[i].push_back(utility(reports[lie].liar, clearing_.settle(scheme, pairs)));
            }
        }
    }

    Priced truth_;
    Clearing& clearing_;
    std::vector<int> slots_;
    std::vector<Liar> liars_;
    std::vector<std::vector<double>> utilities_;  ///< For each scheme, after each lie of each liar.
};

}  // namespace

void audit_lies(Clearing& clearing, const Priced& exact, const std::vector<int>& slots, Findings& findings) {
    LieFinder lies(clearing, exact, slots);
    lies.try_all();
    lies.judge(findings);
}

}  // namespace skybid::stackelberg
