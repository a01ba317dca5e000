#include "host/engine/lies.hpp"

#include <algorithm>

#include "host/models/stackelberg/audit.hpp"

namespace skybid::stackelberg {
namespace {

class LieFinder {
  public:
    LieFinder(Clearing& clearing, Repricer& repricer, std::vector<int> slots)
        : truth_(clearing.priced()),
          clearing_(clearing),
          repricer_(repricer),
          slots_(std::move(slots)),
          reported_(repricer.community()),
          honest_memory_(slots_.size()) {
        clearing_.report(repricer_.price());
        for (int i = 0; i < count_of(slots_); ++i) {
            honest_.push_back(clearing_.settle(clearing_.context.scheme(slots_[i]), honest_memory_[i]));
        }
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
        search({2, 1.25, 0.8, 0.5}, lie, utility, {"user", user, "deadlines"}, Property::truthfulness, findings);
    }

    void try_uav(int uav, Findings& findings) {
        const Uav& own = truth_.community.uavs[uav];
        const auto utility = [&](const Settlement& settlement) {
            return settlement.uav_utility(clearing_.costs, clearing_.priced(), uav,
                                          double{own.compute_ghz} - reported_.uavs[uav].compute_ghz);
        };
        const auto lie = [&](float factor) {
            reported_.uavs[uav] = {own.position, factor * own.bandwidth_mhz, factor * own.compute_ghz, own.random_pick};
        };
        search({0.8, 0.5}, lie, utility, {"UAV", uav, "bandwidth and compute"}, Property::uav_truthfulness, findings);
    }

  private:
    struct Liar {
        const char* kind;
        int index;
        const char* about;
    };

    Settlement settle(int i) { return clearing_.settle(clearing_.context.scheme(slots_[i])); }

    template <class Tell, class Utility>
    void search(std::initializer_list<double> factors, Tell lie, Utility utility, Liar liar, Property property,
                Findings& findings) {
        const auto reprice = [&](double factor) {
            lie(static_cast<float>(factor));
            if (factor != 1) {  // The truth has been priced already.
                clearing_.report(repricer_.price());
            }
        };
        const std::vector<Lie> best = find_best_lies(factors, count_of(slots_), clearing_.context.stop, reprice,
                                                     [&](int i) { return utility(settle(i)); });
        for (int i = 0; i < count_of(slots_); ++i) {
            const double honest = utility(honest_[i]);
            findings.test(slots_[i], property).at_most(best[i].utility - honest, 10 * slack_for(honest), [&] {
                return fmt::format(
                    "with exact pricing, {} {} gains {:.4g} coins by reporting {} times its {}: its utility rises from "
                    "{:.4g} to {:.4g}.",
                    liar.kind, liar.index, best[i].utility - honest, best[i].factor, liar.about, honest,
                    best[i].utility);
            });
        }
    }

    Priced truth_;
    Clearing& clearing_;
    Repricer& repricer_;
    std::vector<int> slots_;
    Community reported_;
    std::vector<HostScratch> honest_memory_;
    std::vector<Settlement> honest_;
};

}  // namespace

void audit_lies(Clearing& clearing, Repricer& repricer, const std::vector<int>& slots, Findings& findings) {
    const Sizes sizes = repricer.community().sizes;
    LieFinder lies(clearing, repricer, slots);
    for (int place = 0; place < sizes.users; ++place) {
        lies.try_user(place, findings);
    }
    for (int uav = 0; uav < sizes.uavs; ++uav) {
        lies.try_uav(uav, findings);
    }
}

}  // namespace skybid::stackelberg
