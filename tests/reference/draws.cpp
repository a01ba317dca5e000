#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <utility>

#include "tests/reference/bargaining.hpp"
#include "tests/reference/double_auction.hpp"
#include "tests/reference/stackelberg.hpp"

// Markets at the default parameters, for the benchmarks.

namespace reference::double_auction {

Market draw(Generator& random, int uavs, int servers) {
    Market market;
    for (int i = 0; i < uavs + servers; ++i) {
        const double radius = 200 * std::sqrt(uniform(random));
        const double angle = uniform(random, 0, 2 * std::numbers::pi);
        Player player{{radius * std::cos(angle), radius * std::sin(angle)}, {}, uniform(random, 0, i < uavs ? 0.5 : 1)};
        for (int k = 0; k < market.task_types; ++k) {
            player.types.push_back(uniform(random) < 0.5);
        }
        (i < uavs ? market.uavs : market.servers).push_back(std::move(player));
    }
    return market;
}

}  // namespace reference::double_auction

namespace reference::stackelberg {

void label_by_k_means(std::vector<User>& users, int clusters) {
    std::vector<Point> centres(clusters);
    std::transform(users.begin(), users.begin() + clusters, centres.begin(), std::mem_fn(&User::position));
    bool changed = true;
    for (int pass = 0; pass < 20 && changed; ++pass) {
        changed = pass == 0;
        std::vector<Point> sums(clusters);
        std::vector<int> counts(clusters);
        for (User& user : users) {
            const auto nearest = std::min_element(centres.begin(), centres.end(),
                                                  [&](Point a, Point b) {
                                                      return norm2(a - user.position) < norm2(b - user.position);
                                                  }) -
                                 centres.begin();
            changed = changed || nearest != user.cluster;
            user.cluster = static_cast<int>(nearest);
            sums[nearest] = sums[nearest] + user.position;
            ++counts[nearest];
        }
        for (int k = 0; k < clusters; ++k) {
            if (counts[k] > 0) {
                centres[k] = (1.0 / counts[k]) * sums[k];
            }
        }
    }
}

Market draw(Generator& random) {
    const auto position = [&] { return Point{uniform(random, 0, 1000), uniform(random, 0, 1000)}; };
    Market market{std::vector<Uav>(5), std::vector<User>(40), static_cast<unsigned>(random())};
    for (Uav& uav : market.uavs) {
        uav = {position(), uniform(random, 5, 25), uniform(random, 5, 25), uniform(random)};
    }
    for (User& user : market.users) {
        user = {position(),
                uniform(random, 1, 1.9),
                uniform(random, 1000, 1300),
                uniform(random, 0.5, 1),
                uniform(random, 0.5, 1),
                uniform(random, 8, 12),
                uniform(random, 8, 12),
                0};
    }
    label_by_k_means(market.users, 8);
    return market;
}

}  // namespace reference::stackelberg

namespace reference::bargaining {

Market draw(Generator& random) {
    Market market{
        500, {{{250, 250}, {250, 250}, uniform(random, 20, 40), uniform_int(random, 4, 8)}}, std::vector<User>(20), {}};
    for (const double x : {0.0, 500.0}) {
        market.servers.push_back({{x, 0}, {500 - x, 0}, uniform(random, 10, 20), uniform_int(random, 2, 4)});
    }
    const auto noise = [&] { return Point{normal(random), normal(random)}; };
    const auto mirror = [](double q) { return 500 - std::abs(q - 1000 * std::floor(q / 1000) - 500); };
    for (User& user : market.users) {
        user = {uniform(random, 0.5, 1), uniform(random, 10, 30), {}};
        const double heading = uniform(random, 0, 2 * std::numbers::pi);
        const Point mean = uniform(random) * Point{std::cos(heading), std::sin(heading)};
        Point q{uniform(random, 0, 500), uniform(random, 0, 500)};
        for (Point v = mean + 2 * noise(); length(user.path) < 50;
             v = 0.9 * v + 0.1 * mean + 2 * std::sqrt(1 - 0.81) * noise()) {
            user.path.push_back({mirror(q.x), mirror(q.y)});
            q = q + v;
        }
    }
    const auto fading = [&](double shape, double shadowing_db) {
        return std::gamma_distribution(shape, 1 / shape)(random) *
               (shadowing_db > 0 ? std::pow(10, shadowing_db * normal(random) / 10) : 1);
    };
    for (int chance = 0; chance < 500 * 20; ++chance) {
        if (uniform(random) < 0.1) {
            market.tasks.push_back({chance / 20,
                                    chance % 20,
                                    uniform(random, 1, 5),
                                    uniform(random, 500, 1500),
                                    uniform(random, 0.5, 5),
                                    {fading(4, 4), fading(3, 0), fading(3, 0)},
                                    {fading(2, 6), fading(1, 0), fading(1, 0)}});
        }
    }
    return market;
}

}  // namespace reference::bargaining
