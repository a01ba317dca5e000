#include "tests/reference/procurement.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>
#include <utility>

namespace reference::procurement {
namespace {

constexpr double cloud = 30;

double energy(const Offer& offer) { return 0.3 * offer.load + 4 * offer.flight; }

bool share_a_task(const Offer& a, const Offer& b) {
    return std::find_first_of(a.members.begin(), a.members.end(), b.members.begin(), b.members.end()) !=
           a.members.end();
}

struct Uav {
    Point position;
    double budget;
    double left;
    double lambda;
};

struct Win {
    const Offer* offer;
    double payment;
};

struct Auction {
    const Parameters& parameters;
    const std::string& scheme;
    const Slot& slot;
    const std::vector<Uav>& uavs;
    const Matrix& capacity_value;
    int slots;
    int slots_left;  ///< This one included.
    std::vector<Offer> offers;

    [[nodiscard]] double claim(const Offer& o) const {
        return slot.bids[o.uav] * o.load + parameters.flight_coins_per_m * o.flight;
    }
    [[nodiscard]] double cost(const Offer& o) const {
        return slot.costs[o.uav] * o.load + parameters.flight_coins_per_m * o.flight;
    }
    [[nodiscard]] bool valid(const Offer& o) const { return uavs[o.uav].budget > 0 && energy(o) <= uavs[o.uav].left; }

    [[nodiscard]] double extra(const Offer& o) const {
        double markup = scheme == "ptero" ? uavs[o.uav].lambda * energy(o) : 0;
        if (scheme == "apricing") {
            const double job = 0.3 * parameters.capacity + 4 * parameters.max_flight;
            const int k = std::clamp(static_cast<int>(std::ceil(uavs[o.uav].left / job)), 1, slots);
            markup = (capacity_value[k][slots_left - 1] - capacity_value[k - 1][slots_left - 1]) *
                     std::max(cloud * o.load - claim(o), 0.0) * energy(o) / job;
        }
        return parameters.flight_coins_per_m * o.flight + markup;
    }

    [[nodiscard]] std::vector<Win> greedy() const {
        std::vector<bool> waiting(slot.tasks.size(), true);
        std::vector<bool> hired(uavs.size());
        std::vector<Win> wins;
        const auto fresh = [&](const Offer& o) {
            return static_cast<double>(
                std::count_if(o.members.begin(), o.members.end(), [&](int k) { return waiting[k]; }));
        };
        while (true) {
            std::vector<std::tuple<double, double, int, const Offer*>> live;
            for (const Offer& o : offers) {
                if (const double n = fresh(o); valid(o) && n > 0 && !hired[o.uav]) {
                    const double divisor = scheme == "trac" ? length(o.members) : n;
                    live.push_back(
                        scheme == "odsh"
                            ? std::tuple(std::floor(o.flight + 0.5), -n, length(o.members), &o)
                            : std::tuple(slot.bids[o.uav] * (o.load / divisor) + extra(o) / divisor, 0.0, 0, &o));
                }
            }
            if (live.empty()) {
                return wins;
            }
            std::partial_sort(live.begin(), live.begin() + std::min(2, length(live)), live.end());
            const Offer& best = *std::get<3>(live[0]);
            const double n = fresh(best);
            double fresh_load = 0;
            for (const int k : best.members) {
                fresh_load += waiting[k] ? slot.tasks[k].size : 0;
                waiting[k] = false;
            }
            if (scheme == "odsh" || slot.bids[best.uav] * best.load + extra(best) <= cloud * fresh_load) {
                hired[best.uav] = true;
                wins.push_back({&best, live.size() > 1 ? n * std::get<0>(live[1]) : cloud * fresh_load});
            }
        }
    }

    [[nodiscard]] double ceiling(const Offer& o) const {
        return cloud - parameters.flight_coins_per_m * o.flight / o.load;
    }

    /// By falling load.
    [[nodiscard]] std::vector<const Offer*> admissible(int uav) const {
        std::vector<const Offer*> found;
        for (const Offer& o : offers) {
            if (o.uav == uav && uavs[uav].budget > 0 && energy(o) <= uavs[uav].left * std::min(1.0, 3.0 / slots_left) &&
                slot.bids[uav] < ceiling(o)) {
                found.push_back(&o);
            }
        }
        std::stable_sort(found.begin(), found.end(), [](const Offer* a, const Offer* b) { return a->load > b->load; });
        return found;
    }

    [[nodiscard]] std::vector<Win> turns(int absent) const {
        std::vector<int> order(uavs.size());
        std::iota(order.begin(), order.end(), 0);
        std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return slot.bids[a] < slot.bids[b]; });
        std::erase(order, absent);
        std::vector<Win> wins;
        for (const int uav : order) {
            for (const Offer* o : admissible(uav)) {
                if (std::none_of(wins.begin(), wins.end(),
                                 [&](const Win& win) { return share_a_task(*win.offer, *o); })) {
                    wins.push_back({o, claim(*o)});
                    break;
                }
            }
        }
        return wins;
    }

    [[nodiscard]] std::vector<Win> truthful() const {
        std::vector<Win> wins = turns(-1);
        for (Win& win : wins) {
            const std::vector<Win> replay = turns(win.offer->uav);
            double level = slot.bids[win.offer->uav];
            for (const Offer* o : admissible(win.offer->uav)) {
                double limit = ceiling(*o);
                for (const Win& rival : replay) {
                    if (share_a_task(*rival.offer, *o)) {
                        limit = std::min(limit, slot.bids[rival.offer->uav]);
                    }
                }
                win.payment += std::max(limit - level, 0.0) * o->load;
                level = std::max(level, limit);
            }
        }
        return wins;
    }

    /// The cloud's bill, and the number of tasks served.
    [[nodiscard]] std::pair<double, double> left_over(const std::vector<Win>& wins) const {
        std::vector<bool> served(slot.tasks.size());
        for (const Win& win : wins) {
            std::for_each(win.offer->members.begin(), win.offer->members.end(), [&](int k) { served[k] = true; });
        }
        std::pair<double, double> result;
        for (int k = 0; k < length(served); ++k) {
            result = {result.first + (served[k] ? 0 : cloud * slot.tasks[k].size), result.second + (served[k] ? 1 : 0)};
        }
        return result;
    }

    void enumerate(int uav, std::vector<Win>& chosen, std::pair<double, std::vector<Win>>& best) const {
        if (uav == length(uavs)) {
            const double total = std::accumulate(chosen.begin(), chosen.end(), left_over(chosen).first,
                                                 [&](double sum, const Win& win) { return sum + cost(*win.offer); });
            if (total < best.first) {
                best = std::pair(total, chosen);
            }
            return;
        }
        enumerate(uav + 1, chosen, best);
        for (const Offer& o : offers) {
            if (o.uav == uav && valid(o)) {
                chosen.push_back({&o, null});
                enumerate(uav + 1, chosen, best);
                chosen.pop_back();
            }
        }
    }

    [[nodiscard]] std::vector<Win> clear() const {
        if (scheme != "optimal") {
            return scheme == "truthful" ? truthful() : greedy();
        }
        std::vector<Win> chosen;
        std::pair<double, std::vector<Win>> best(inf, {});
        enumerate(0, chosen, best);
        return best.second;
    }
};

Matrix capacity_values(int slots) {
    Matrix value(slots + 1, std::vector<double>(slots + 1));
    for (int n = 0; n < slots; ++n) {
        for (int k = 1; k <= slots; ++k) {
            value[k][n + 1] = value[k][n] + std::pow(1 - (value[k][n] - value[k - 1][n]), 2) / 4;
        }
    }
    return value;
}

}  // namespace

Market draw(Generator& random, int uavs, int users, int slots, double active_share) {
    const auto anywhere = [&] { return Point{uniform(random, 0, 3000), uniform(random, 0, 5000)}; };
    const auto rounded = [](Point p) { return Point{std::round(p.x), std::round(p.y)}; };
    std::vector<Point> hotspots(6);
    std::generate(hotspots.begin(), hotspots.end(), anywhere);
    const auto place = [&] {
        const Point near = hotspots[uniform_int(random, 0, 5)] + 300 * Point{normal(random), normal(random)};
        return uniform(random) < 0.8 ? Point{std::clamp(near.x, 0.0, 3000.0), std::clamp(near.y, 0.0, 5000.0)}
                                     : anywhere();
    };
    Market market{std::vector<Point>(uavs), std::vector<double>(uavs, 60), std::vector<Slot>(slots)};
    std::generate(market.starts.begin(), market.starts.end(), [&] { return rounded(anywhere()); });
    for (Slot& slot : market.slots) {
        std::generate_n(std::back_inserter(slot.costs), uavs, [&] { return uniform(random, 10, 16); });
        slot.bids = slot.costs;
    }
    for (int user = 0; user < users; ++user) {
        const double stride = 120 * uniform(random, 2, 5);
        Point at = place();
        Point goal = place();
        at = at + uniform(random) * (goal - at);
        bool resting = false;
        for (Slot& slot : market.slots) {
            if (uniform(random) < active_share) {
                slot.tasks.push_back({rounded(at), uniform(random, 5, 10)});
            }
            if (resting && uniform(random) < 0.25) {
                goal = place();
            }
            resting = norm(goal - at) <= stride;
            at = resting ? goal : at + (stride / norm(goal - at)) * (goal - at);
        }
    }
    return market;
}

Metrics solve(const Parameters& parameters, const Market& market, const std::string& scheme) {
    const int slots = length(market.slots);
    const Matrix capacity_value = scheme == "apricing" ? capacity_values(slots) : Matrix();
    std::vector<Uav> uavs;
    for (int u = 0; u < length(market.starts); ++u) {
        const double budget = 3600 * market.battery_wh[u] - slots * 4000;
        uavs.push_back({market.starts[u], budget, budget, 0});
    }
    struct {
        double costs, cloud, paid, tasks, served, wins, flight, offered, offers, risk;
    } sum{};
    for (int t = 0; t < slots; ++t) {
        const Slot& slot = market.slots[t];
        const std::vector<Set> sets = catalogue(parameters, slot.tasks);
        Auction auction{parameters, scheme, slot, uavs, capacity_value, slots, slots - t, {}};
        for (int u = 0; u < length(uavs); ++u) {
            const std::vector<Offer> own = offers(parameters, slot.tasks, sets, u, uavs[u].position);
            auction.offers.insert(auction.offers.end(), own.begin(), own.end());
            sum.offered += own.empty() ? 0 : 1;
            sum.risk += own.empty() ? 0 : 1.0 / length(own);
        }
        const std::vector<Win> wins = auction.clear();
        for (const Win& win : wins) {
            Uav& uav = uavs[win.offer->uav];
            const double z = energy(*win.offer) / (parameters.alpha * uav.budget);
            uav = {win.offer->point, uav.budget, uav.left - energy(*win.offer),
                   uav.lambda * (1 + z) + auction.claim(*win.offer) * z / uav.budget};
            sum.costs += auction.cost(*win.offer);
            sum.paid += win.payment;
            sum.flight += win.offer->flight;
        }
        const auto [bill, served] = auction.left_over(wins);
        sum.cloud += bill;
        sum.served += served;
        sum.tasks += length(slot.tasks);
        sum.wins += length(wins);
        sum.offers += length(auction.offers);
    }
    const double paid = scheme == "odsh" || scheme == "trac" || scheme == "optimal" ? null : sum.paid;
    const auto drained = std::count_if(uavs.begin(), uavs.end(), [&](const Uav& uav) {
        return uav.left < 0.3 * parameters.capacity + 4 * parameters.max_flight;
    });
    return {sum.costs + sum.cloud,
            paid,
            paid + sum.cloud,
            paid - sum.costs,
            over(sum.served, sum.tasks),
            over(sum.wins, length(uavs) * slots),
            sum.flight / 1000,
            over(static_cast<double>(drained), length(uavs)),
            over(sum.offers, sum.offered),
            over(sum.risk, sum.offered)};
}

}  // namespace reference::procurement
