#include "host/models/stackelberg/lies.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "host/models/stackelberg/properties.hpp"

namespace skybid::stackelberg {
namespace {

class LieFinder {
  public:
    LieFinder(const Setup& setup, const Parameters& parameters, const Priced& truth, Clearing& clearing,
              Repricer& repricer, std::vector<int> slots)
        : setup_(setup),
          parameters_(parameters),
          truth_(truth),
          clearing_(clearing),
          repricer_(repricer),
          slots_(std::move(slots)),
          reported_(truth.community) {
        each_scheme([&](int /*slot*/, const Settlement& settlement) { honest_.push_back(settlement); });
    }

    void try_user(int place, Findings& findings) {
        const int user = truth_.user_at[place];
        const auto utility = [&](const Settlement& settlement) {
            const Need& need = truth_.clusters.needs[place];
            const auto trade = std::find_if(settlement.trades.begin(), settlement.trades.end(),
                                            [&](const Trade& t) { return t.user == user; });
            return trade == settlement.trades.end()
                       ? 0
                       : true_surplus(need.bandwidth, trade->bandwidth_mhz, trade->bandwidth_price) +
                             true_surplus(need.compute, trade->compute_ghz, trade->compute_price);
        };
        const auto lie = [&](float factor) {
            reported_.users[user].upload_deadline_s = factor * truth_.community.users[user].upload_deadline_s;
            reported_.users[user].compute_deadline_s = factor * truth_.community.users[user].compute_deadline_s;
        };
        search({0.5F, 0.8F, 1.25F, 2.0F}, lie, utility, {"user", user, "deadlines"}, Property::truthfulness, findings);
    }

    void try_uav(int uav, Findings& findings) {
        const Uav& own = truth_.community.uavs[uav];
        const auto utility = [&](const Settlement& settlement) {
            return settlement.uav_utility(parameters_, clearing_.priced(), uav,
                                          double{own.compute_ghz} - reported_.uavs[uav].compute_ghz);
        };
        const auto lie = [&](float factor) {
            reported_.uavs[uav] = {own.position, factor * own.bandwidth_mhz, factor * own.compute_ghz, own.random_pick};
        };
        search({0.5F, 0.8F}, lie, utility, {"UAV", uav, "bandwidth and compute"}, Property::uav_truthfulness, findings);
    }

  private:
    struct Liar {
        const char* kind;
        int index;
        const char* about;
    };

    template <class Visit>
    void each_scheme(Visit visit) {
        clearing_.open(priced_.emplace(repricer_.price(reported_)));
        for (int i = 0; i < count_of(slots_); ++i) {
            visit(i, clearing_.settle(setup_.schemes[slots_[i]]));
        }
    }

    template <class Lie, class Utility>
    void search(std::initializer_list<float> factors, Lie lie, Utility utility, Liar liar, Property property,
                Findings& findings) {
        std::vector<std::pair<double, float>> best(slots_.size(), {-infinity, 1});
        for (const float factor : factors) {
            lie(factor);
            each_scheme([&](int i, const Settlement& settlement) {
                best[i] = std::max(best[i], std::pair(utility(settlement), factor));
            });
        }
        lie(1);
        for (int i = 0; i < count_of(slots_); ++i) {
            const double honest = utility(honest_[i]);
            findings.test(slots_[i], property).at_most(best[i].first - honest, 10 * slack_for(honest), [&] {
                return fmt::format(
                    "with exact pricing, {} {} gains {:.4g} coins by reporting {} times its {}: its utility rises from "
                    "{:.4g} to {:.4g}.",
                    liar.kind, liar.index, best[i].first - honest, best[i].second, liar.about, honest, best[i].first);
            });
        }
    }

    const Setup& setup_;
    const Parameters& parameters_;
    const Priced& truth_;
    Clearing& clearing_;
    Repricer& repricer_;
    std::vector<int> slots_;
    Community reported_;
    std::optional<Priced> priced_;
    std::vector<Settlement> honest_;
};

}  // namespace

void audit_lies(const Setup& setup, const Parameters& parameters, const Priced& priced, Clearing& clearing,
                Repricer& repricer, const std::vector<int>& slots, Findings& findings) {
    LieFinder lies(setup, parameters, priced, clearing, repricer, slots);
    for (int place = 0; place < priced.users(); ++place) {
        lies.try_user(place, findings);
    }
    for (int uav = 0; uav < priced.uavs(); ++uav) {
        lies.try_uav(uav, findings);
    }
}

}  // namespace skybid::stackelberg
