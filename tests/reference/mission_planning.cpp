#include "tests/reference/mission_planning.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "tests/reference/mission_schedule.hpp"

namespace reference::mission_planning {
namespace {

Vector moves_of(const Path& path) {
    Vector moves(path.size() - 1);
    std::transform(path.begin() + 1, path.end(), path.begin(), moves.begin(),
                   [](Point a, Point b) { return norm(a - b); });
    return moves;
}

double sum_of_squares(const Vector& values) {
    return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
}
double sum(const Vector& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

Path shrink(const Pair& pair, Path path) {
    const Vector moves = moves_of(path);
    const double factor = std::max({1.0, *std::max_element(moves.begin(), moves.end()) / pair.stride,
                                    std::sqrt(sum_of_squares(moves) / pair.budget)});
    std::transform(path.begin(), path.end(), path.begin(), [&](Point q) { return (1 / factor) * q; });
    return path;
}

/// Points at even steps of a measure, in which the legs of `stops` have these lengths.
Path spread_along(const Pair& pair, const Path& stops, const Vector& legs, int slots) {
    Path path(slots);
    for (int t = 1; t + 1 < slots && sum(legs) > 0; ++t) {
        double rest = sum(legs) * t / (slots - 1);
        int leg = 0;
        while (rest > legs[leg]) {
            rest -= legs[leg++];
        }
        path[t] = stops[leg] + (rest / legs[leg]) * (stops[leg + 1] - stops[leg]);
    }
    return shrink(pair, path);
}

Path tour(const Pair& pair, int slots) {
    Path stops{{}};
    for (std::vector<Pair::Device> left = pair.devices; !left.empty();) {
        const auto nearest = std::min_element(left.begin(), left.end(), [&](const auto& a, const auto& b) {
            return norm2(a.w - stops.back()) < norm2(b.w - stops.back());
        });
        stops.push_back(nearest->w);
        left.erase(nearest);
    }
    stops.emplace_back();
    for (bool changed = true; std::exchange(changed, false);) {
        for (int i = 1; i < length(pair.devices); ++i) {
            for (int j = i + 1; j <= length(pair.devices); ++j) {
                Path other = stops;
                std::reverse(other.begin() + i, other.begin() + j + 1);
                if (sum(moves_of(other)) < sum(moves_of(stops)) - 1e-6) {
                    stops = other;
                    changed = true;
                }
            }
        }
    }
    return spread_along(pair, stops, moves_of(stops), slots);
}

Path propose(const Pair& pair, const Schedule& state) {
    const int slots = length(state.path);
    Vector pull(slots);
    Path anchor(slots);
    for (int k = 0; k < length(pair.devices); ++k) {
        const Pair::Device& d = pair.devices[k];
        for (int t = 1; t + 1 < slots; ++t) {
            const double d2 = norm2(state.path[t] - d.w) + pair.height * pair.height;
            const double price = state.idle_price[pair.group(k)][t] +
                                 d.p * pair.tau * (state.delta * pair.w_e + state.spare_price[k] / d.battery);
            const double own = state.alpha[k][t] * price / state.rate[k][t] * d.a / (d2 * (d2 + d.a));
            pull[t] += own;
            anchor[t] = anchor[t] + own * d.w;
        }
    }
    if (!(sum(pull) > 0)) {
        return state.path;
    }
    const double scale = (slots - 2) / sum(pull);
    Vector m(slots - 1, 0.1);
    Path x(slots);
    double floor = 0.1;
    for (int pass = 0; pass < 100; ++pass) {
        Vector carry(slots);
        for (int t = 1; t + 1 < slots; ++t) {
            const double pivot = scale * pull[t] + m[t - 1] * (1 - carry[t - 1]) + m[t];
            carry[t] = m[t] / pivot;
            x[t] = (1 / pivot) * (scale * anchor[t] + m[t - 1] * x[t - 1]);
        }
        for (int t = slots - 2; t > 0; --t) {
            x[t] = x[t] + carry[t] * x[t + 1];
        }
        const Vector moves = moves_of(x);
        floor = std::max(0.1, floor * std::sqrt(sum_of_squares(moves) / pair.budget));
        std::transform(m.begin(), m.end(), moves.begin(), m.begin(),
                       [&](double stiffness, double d) { return std::max(floor, stiffness * d / pair.stride); });
    }
    return shrink(pair, x);
}

Schedule descend(const Pair& pair, Schedule state, bool polish) {
    for (int round = 0; round < 12 && length(state.path) > 2 && state.value < inf && (polish || !state.feasible);
         ++round) {
        const Path x = propose(pair, state);
        const Schedule before = state;
        for (int halvings = 0; halvings < 4 && state.value == before.value; ++halvings) {
            Path path = before.path;
            std::transform(path.begin(), path.end(), x.begin(), path.begin(),
                           [&](Point q, Point to) { return q + std::ldexp(1.0, -halvings) * (to - q); });
            const Schedule tried = schedule(pair, path);
            if (tried.value < before.value - 1e-8 && (!polish || tried.feasible)) {
                state = tried;
            }
        }
        if (state.value == before.value || before.value - state.value < (polish ? 1e-6 : 0.05 * before.penalty)) {
            break;
        }
    }
    return state;
}

bool possible(const Pair& pair, int slots) {
    Vector needed(pair.groups);
    Matrix best(pair.groups, Vector(slots - 1));
    for (int k = 0; k < length(pair.devices); ++k) {
        const Pair::Device& d = pair.devices[k];
        needed[pair.group(k)] += std::max(0.0, d.load - 1e-6 * pair.largest - slots * d.ell);
        for (int t = 0; t + 1 < slots; ++t) {
            best[pair.group(k)][t] = std::max(
                best[pair.group(k)][t],
                pair.rate(d, std::pow(std::max(0.0, norm(d.w) - pair.stride * std::min(t, slots - 1 - t)), 2)));
        }
    }
    for (int g = 0; g < pair.groups; ++g) {
        for (int j = 0; j < slots; ++j) {
            if (needed[g] > (std::accumulate(best[g].begin(), best[g].begin() + j, 0.0) + pair.cpu * (slots - 1 - j)) /
                                pair.groups) {
                return false;
            }
        }
    }
    return true;
}

Metrics appraise(const Pair& pair, Schedule state, int bound, double price) {
    const int slots = length(state.path);
    double uploaded = 0;
    for (int k = 0; k < length(pair.devices); ++k) {
        uploaded += std::inner_product(state.alpha[k].begin(), state.alpha[k].end(), state.rate[k].begin(), 0.0);
    }
    double device_energy = 0;
    for (int k = 0; k < length(pair.devices); ++k) {
        if (uploaded <= 5e-5 * pair.largest) {
            state.path.assign(slots, {});
            state.alpha[k].assign(slots - 1, 0);
            state.local_mbit[k] = std::min(pair.devices[k].load, slots * pair.devices[k].ell);
        }
        device_energy += pair.devices[k].p * pair.tau * sum(state.alpha[k]) +
                         std::pow(state.local_mbit[k] / (slots * pair.kappa), 3) * slots * pair.tau;
    }
    double offloaded = 0;
    double uav_energy = 9.65 / (2 * pair.tau) * sum_of_squares(moves_of(state.path));
    Vector queues(pair.groups);
    for (int t = 0; t + 1 < slots; ++t) {
        for (int k = 0; k < length(pair.devices); ++k) {
            queues[pair.group(k)] += state.alpha[k][t] * state.rate[k][t];
        }
        Vector loads(pair.groups);
        for (int g = 0; g < pair.groups; ++g) {
            queues[g] -= loads[g] = std::min(queues[g], pair.cpu / pair.groups);
        }
        const double pace = pair.groups * *std::max_element(loads.begin(), loads.end());
        offloaded += sum(loads);
        uav_energy += pace > 0 ? pair.tau * std::pow(pace / pair.kappa, 3) * sum(loads) / pace : 0;
    }
    const double cost = (slots * pair.tau + device_energy) / 2;
    return {slots * pair.tau,      bound * pair.tau,
            device_energy,         cost,
            price * offloaded,     offloaded,
            sum(state.local_mbit), sum(moves_of(state.path)),
            uav_energy / 1000,     (cost - price * offloaded) / 2};
}

/// Empty if there is none.
Metrics plan(const Parameters& parameters, const Uav& uav, const std::vector<Device>& area, const std::string& scheme) {
    const double tau = parameters.slot_s;
    const double kappa = 1000 * tau / 1200;
    Pair pair{{},
              scheme == "fixed_time" ? length(area) : 1,
              tau,
              parameters.altitude_m,
              kappa,
              kappa * uav.cpu,
              0,
              uav.speed * tau,
              1000 * uav.battery_kj * 2 * tau / 9.65,
              0.25,
              uav.price / 2};
    for (const Device& d : area) {
        pair.devices.push_back({d.position - uav.base, d.task, scheme == "full_offload" ? 0 : kappa * d.cpu,
                                std::pow(10, d.power_dbm / 10 - 3), std::pow(10, (d.power_dbm + 10) / 10), d.battery});
        pair.largest = std::max(pair.largest, d.task);
        pair.budget -= uav.cpu * uav.cpu * 1.2 * d.task * 2 * tau / 9.65;
    }
    int bound = 2;
    while (!area.empty() && bound <= parameters.max_slots && !possible(pair, bound)) {
        ++bound;
    }
    if (area.empty() || pair.budget <= 0 || bound > parameters.max_slots) {
        return {};
    }
    Schedule last;
    Schedule passed;
    const auto probe = [&](int slots) {
        last = descend(pair,
                       schedule(pair, length(last.path) <= 2
                                          ? tour(pair, slots)
                                          : spread_along(pair, last.path, Vector(last.path.size() - 1, 1), slots)),
                       false);
        if (last.feasible) {
            passed = last;
        }
        return last.feasible;
    };
    int low = bound - 1;
    int high = bound;
    for (int jump = 1; !probe(high); jump *= 2) {
        if (high == parameters.max_slots) {
            return {};
        }
        low = std::exchange(high, std::min(parameters.max_slots, high + jump));
    }
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        (probe(middle) ? high : low) = middle;
    }
    return appraise(pair, descend(pair, passed, true), bound, uav.price);
}

}  // namespace

Market draw(Generator& random) {
    Market market{std::vector<Uav>(5), std::vector<std::vector<Device>>(5)};
    for (int m = 0; m < 5; ++m) {
        market.uavs[m] = {
            {100, 100}, uniform(random, 20, 25), uniform(random, 0.9, 1.3), 500, uniform(random, 0.2, 0.4)};
        market.areas[m].resize(uniform_int(random, 3, 6));
        for (Device& device : market.areas[m]) {
            device = {{(m % 3 + uniform(random)) * 200 / (m < 3 ? 3 : 2), uniform(random, 0, 100) + (m < 3 ? 0 : 100)},
                      4,
                      0.1,
                      30,
                      50};
        }
    }
    return market;
}

Metrics solve(const Parameters& parameters, const Market& market, const std::string& scheme) {
    constexpr double plenty = 1e6;
    std::vector<std::vector<Metrics>> plans(market.areas.size());
    Matrix of_area(plans.size());
    Matrix of_uav(plans.size());
    Matrix weight(plans.size());
    for (int m = 0; m < length(plans); ++m) {
        for (const Uav& uav : market.uavs) {
            const Metrics& found = plans[m].emplace_back(plan(parameters, uav, market.areas[m], scheme));
            of_area[m].push_back(found.empty() ? 0 : plenty - std::floor(256 * found[3] + 0.5));
            of_uav[m].push_back(found.empty() ? 0 : 1 + std::floor(256 * found[5] + 0.5));
            weight[m].push_back(found.empty() ? 0 : plenty - found[9]);
        }
    }
    const std::vector<int> uav_of = scheme == "optimal" ? best_matching(weight) : stable_matching(of_area, of_uav);
    const auto pairs =
        static_cast<double>(std::count_if(uav_of.begin(), uav_of.end(), [](int uav) { return uav != -1; }));
    Metrics means(10, pairs == 0 ? null : 0);
    for (int m = 0; m < length(plans); ++m) {
        for (int i = 0; i < length(means) && uav_of[m] != -1; ++i) {
            means[i] += plans[m][uav_of[m]][i] / pairs;
        }
    }
    means.insert(means.end(), {pairs, static_cast<double>(blocking_pairs(of_area, of_uav, uav_of))});
    return means;
}

}  // namespace reference::mission_planning
