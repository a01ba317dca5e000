#include "tests/reference/bargaining.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "tests/reference/bargaining_slot.hpp"

namespace reference::bargaining {
namespace {

constexpr double delta = 0.1;
constexpr double kappa = 0.1;
constexpr double altitude = 100;

double propulsion(double v) {
    const double y = v * v / (2 * 4.03 * 4.03);
    return 79.86 * (1 + 3 * v * v / (120 * 120)) + 88.63 / std::sqrt(std::sqrt(1 + y * y) + y) + 0.009243 * v * v * v;
}

double air_sight(double d) {
    return 1 / (1 + 10 * std::exp(-0.6 * (std::atan2(altitude, d) * 180 / std::numbers::pi - 10)));
}

Point project(Point w, Point goal, double reach, double rho) {
    const Point first = (reach / std::max(norm(w), reach)) * w;
    const Point second = goal + (rho / std::max(norm(w - goal), rho)) * (w - goal);
    if (norm(first - goal) <= rho + 0.001 || norm(second) <= reach + 0.001) {
        return norm(first - goal) <= rho + 0.001 ? first : second;
    }
    const double d = norm(goal);
    const Point i = (1 / d) * goal;
    const double along = (reach * reach + (d - rho) * (d + rho)) / (2 * d);
    return along * i +
           (cross(i, w) >= 0 ? 1 : -1) * std::sqrt(std::max(reach * reach - along * along, 0.0)) * Point{-i.y, i.x};
}

class Trial {
  public:
    Trial(const Parameters& parameters, const Market& market, const std::string& scheme)
        : p_(parameters),
          market_(market),
          scheme_(scheme),
          user_free_at_(market.users.size()),
          epoch_s_(delta * parameters.epoch_slots) {
        for (const Server& server : market.servers) {
            servers_.push_back({server.start, 0, {}, {}});
        }
        for (const Task& task : market.tasks) {
            const User& user = market.users[task.user];
            const double e = (1 - p_.user_weight) / (p_.energy_budget_j_per_ghz * user.cpu);
            facts_.push_back(
                {task.size * task.cycles_per_bit / 1000, p_.user_weight / std::log(1 + task.deadline), e,
                 e * std::pow(10, user.power_dbm / 10 - 3),
                 std::pow(10, (user.power_dbm + 98) / 10) * std::pow(0.299792458 / (8 * std::numbers::pi), 2)});
        }
    }

    Metrics run() {
        int next = 0;
        for (t_ = 0; t_ < market_.slots; ++t_) {
            for (; next < length(market_.tasks) && market_.tasks[next].slot == t_; ++next) {
                waiting_.push_back(next);
            }
            std::erase_if(waiting_, [&](int k) { return left(k) <= 0; });
            run_slot();
            for (int j = 1; j < length(servers_) && ((t_ + 1) % p_.epoch_slots == 0 || t_ + 1 == market_.slots); ++j) {
                const Point step = choose_step(j);
                servers_[j] = {servers_[j].position + step, norm(step) / epoch_s_, servers_[j].jobs, {}};
                sum_.flight += propulsion(servers_[j].speed) * epoch_s_;
            }
        }
        const double tasks = length(market_.tasks);
        return {sum_.q + sum_.r,
                sum_.q,
                sum_.r,
                over(sum_.started, tasks),
                over(sum_.offloaded, tasks),
                over(sum_.on_uavs, tasks),
                over(sum_.delay, sum_.started),
                sum_.work / (market_.slots * delta),
                over(sum_.paid, sum_.sold),
                sum_.flight,
                scheme_ == "local" ? null : sum_.blocking};
    }

  private:
    struct Facts {
        double mu, a, e, radio, snr;
    };

    struct ServerState {
        Point position;
        double speed;
        std::vector<std::pair<int, double>> jobs;    ///< Release slot and frequency.
        std::vector<std::pair<int, double>> served;  ///< Task and spare time.
    };

    [[nodiscard]] double left(int k) const { return market_.tasks[k].deadline - (t_ - market_.tasks[k].slot) * delta; }
    [[nodiscard]] double b() const { return (1 - p_.user_weight) / p_.user_budget; }
    [[nodiscard]] double g(int j) const { return p_.server_weight / (market_.servers[j].cpu * p_.price_cap); }
    [[nodiscard]] double h(int j) const {
        return (1 - p_.server_weight) /
               (j == 0 ? p_.energy_budget_j_per_ghz * market_.servers[0].cpu : p_.uav_energy_budget_j);
    }
    [[nodiscard]] double phi(int j) const { return j == 0 ? 0 : propulsion(servers_[j].speed) * delta; }
    [[nodiscard]] double distance(int k, int j) const { return std::hypot(norm(offset(k, j)), j == 0 ? 10 : altitude); }

    [[nodiscard]] Point offset(int k, int j) const {
        const std::vector<Point>& path = market_.users[market_.tasks[k].user].path;
        return path[std::min(t_ / p_.epoch_slots, length(path) - 1)] - servers_[j].position;
    }

    /// Of a UAV's link, over that of free space.
    [[nodiscard]] double expected_gain(double ground) const {
        if (p_.radio.channel == "paper") {
            return 0.2 + 0.8 * air_sight(ground);
        }
        const Path path = path_of(p_.radio, altitude, ground);
        const double free_db = free_space_db(2, std::hypot(altitude, ground));
        return path.sight * std::pow(10, (free_db - path.clear_db) / 10) +
               (1 - path.sight) * std::pow(10, (free_db - path.blocked_db) / 10);
    }

    [[nodiscard]] double upload(int k, int j) const {
        const Task& task = market_.tasks[k];
        const double d = norm(offset(k, j));
        if (j > 0 && p_.radio.channel != "paper") {
            const Path path = path_of(p_.radio, altitude, d);
            const bool is_clear = task.sight.empty() || task.sight[j - 1] < path.sight;
            const double loss_db = (is_clear ? path.clear_db : path.blocked_db) - free_space_db(2, 1);
            return task.size / (10 * std::log2(1 + facts_[k].snr * (is_clear ? task.los[j] : task.nlos[j]) *
                                                       std::pow(10, -loss_db / 10)));
        }
        const double sight =
            j == 0 ? 18 / std::max(d, 18.0) * (1 - std::exp(-d / 36)) + std::exp(-d / 36) : air_sight(d);
        const double gain =
            j == 0 ? sight * task.los[0] * std::pow(distance(k, j), -2.42) +
                         (1 - sight) * task.nlos[0] * std::pow(distance(k, j), -4.28)
                   : (sight * task.los[j] + (1 - sight) * 0.2 * task.nlos[j]) * std::pow(distance(k, j), -2);
        return task.size / ((j == 0 ? 20 : 10) * std::log2(1 + facts_[k].snr * gain));
    }

    [[nodiscard]] Option terms(int k, int j, double u, double f, double price) const {
        const Facts& task = facts_[k];
        return {k,
                market_.tasks[k].user,
                j,
                f,
                price,
                task.a * std::log(1 + std::max(left(k) - u - task.mu / f, 0.0)) - task.radio * u - b() * price * f,
                g(j) * price * f - h(j) * (kappa * f * f * task.mu + phi(j))};
    }

    [[nodiscard]] Option negotiate(int k, int j, double u, double free) const {
        const Facts& task = facts_[k];
        const double s = left(k);
        const double flight = phi(j);
        const auto price = [&](double f) {
            const double ceiling = (task.a * std::log(1 + std::max(s - u - task.mu / f, 0.0)) - task.radio * u) / b();
            const double floor = h(j) / g(j) * (kappa * f * f * task.mu + flight);
            const double alpha = u / s;
            const double beta = std::min(task.mu / (f * s), 1.0);
            const double share = (alpha * (1 - beta) +
                                  beta * std::pow((1 - alpha) * (1 - beta), std::ceil(p_.bargaining_rounds / 2.0))) /
                                 (alpha * (1 - beta) + beta);
            return std::min(std::min(floor + share * std::max(ceiling - floor, 0.0), p_.user_budget) / f, p_.price_cap);
        };
        double f = free;
        for (int step = 0; step < 8; ++step) {
            f = std::min((task.mu + std::sqrt(task.mu * (task.mu + 4 * (1 + s - u) * task.a / (b() * price(f))))) /
                             (2 * (1 + s - u)),
                         free);
        }
        return terms(k, j, u, f, price(f));
    }

    [[nodiscard]] Option local_option(int k) const {
        const int user = market_.tasks[k].user;
        const double f = market_.users[user].cpu;
        const double q = facts_[k].a * std::log(1 + std::max(left(k) - facts_[k].mu / f, 0.0)) -
                         facts_[k].e * kappa * f * f * facts_[k].mu;
        return q > 0 && user_free_at_[user] <= t_ ? Option{k, user, -1, f, 0, q, 0} : Option();
    }

    void start(const Option& option) {
        if (option.task == -1) {
            return;
        }
        const double computing = facts_[option.task].mu / option.f;
        const double busy = (option.server == -1 ? 0 : upload(option.task, option.server)) + computing;
        const int release = t_ + std::max(1, static_cast<int>(std::ceil(busy / delta - 0.001)));
        if (option.server == -1) {
            user_free_at_[option.user] = release;
        } else {
            servers_[option.server].jobs.emplace_back(release, option.f);
            servers_[option.server].served.emplace_back(option.task, left(option.task) - computing);
            ++sum_.offloaded;
            sum_.on_uavs += option.server > 0 ? 1 : 0;
            sum_.paid += option.p * option.f;
            sum_.sold += option.f;
        }
        ++sum_.started;
        sum_.q += option.q;
        sum_.r += option.r;
        sum_.delay += (t_ - market_.tasks[option.task].slot) * delta + busy;
        sum_.work += facts_[option.task].mu;
        std::erase(waiting_, option.task);
    }

    void local_step() {
        for (const int k : std::vector(waiting_)) {
            start(local_option(k));
        }
    }

    Slot open_slot(bool with_local) {
        Slot slot;
        for (int j = 0; j < length(servers_); ++j) {
            std::erase_if(servers_[j].jobs, [&](const auto& job) { return job.first <= t_; });
            slot.idle.push_back(market_.servers[j].cores - length(servers_[j].jobs));
            slot.free.push_back(market_.servers[j].cpu -
                                std::accumulate(servers_[j].jobs.begin(), servers_[j].jobs.end(), 0.0,
                                                [](double sum, const auto& job) { return sum + job.second; }));
        }
        for (const int k : waiting_) {
            std::vector<Option> options{with_local ? local_option(k) : Option()};
            for (int j = 0; j < length(servers_); ++j) {
                if (const double u = slot.idle[j] > 0 && slot.free[j] > 0.001 ? upload(k, j) : inf;
                    u + facts_[k].mu / slot.free[j] < left(k)) {
                    options.push_back(negotiate(k, j, u, slot.free[j]));
                }
            }
            std::erase_if(options, [](const Option& o) { return o.q <= 0 || (o.server != -1 && o.r <= 0); });
            std::stable_sort(options.begin(), options.end(),
                             [](const Option& x, const Option& y) { return x.q > y.q; });
            if (!options.empty()) {
                slot.options.push_back(options);
            }
        }
        slot.granted.resize(slot.options.size());
        return slot;
    }

    [[nodiscard]] bool is_nearest(const Option& option) const {
        int nearest = 0;
        for (int j = 1; j < length(servers_); ++j) {
            if (distance(option.task, j) < distance(option.task, nearest)) {
                nearest = j;
            }
        }
        return option.server == nearest;
    }

    void run_slot() {
        const bool weighs_local = scheme_ == "greedy" || scheme_ == "game" || scheme_ == "optimal";
        if (scheme_ == "local" || (!weighs_local && p_.local_first)) {
            local_step();
        }
        if (scheme_ == "local") {
            return;
        }
        Slot slot = open_slot(weighs_local);
        if (scheme_ == "tjcct" || scheme_ == "cooperative") {
            slot.defer_acceptance(scheme_ == "tjcct" ? length(slot.options) : 1);
        } else if (scheme_ == "game") {
            slot.play(
                [&](const Option& o, double f) { return terms(o.task, o.server, upload(o.task, o.server), f, o.p); });
        } else if (scheme_ == "optimal") {
            slot.maximise();
        } else {
            slot.take_in_turn([&](const Option& o) { return scheme_ == "greedy" || is_nearest(o); });
        }
        sum_.blocking += slot.blocking_pairs();
        std::for_each(slot.granted.begin(), slot.granted.end(), [&](const Option& option) { start(option); });
        if (!weighs_local && !p_.local_first) {
            local_step();
        }
    }

    [[nodiscard]] Point choose_step(int j) const {
        const Point goal = market_.servers[j].end - servers_[j].position;
        const double reach = 25 * epoch_s_;
        const int moves = (market_.slots + p_.epoch_slots - 1) / p_.epoch_slots - t_ / p_.epoch_slots;
        if (scheme_ == "cooperative" || servers_[j].served.empty() || moves == 1 ||
            norm(goal) >= reach * moves - 0.01) {
            return (1 / std::max<double>(moves, norm(goal) / reach)) * goal;
        }
        const double m = length(servers_[j].served) * h(j) * delta / (epoch_s_ * epoch_s_);
        Point x;
        for (int pass = 0; pass < 8; ++pass) {
            const double v = norm(x) / epoch_s_;
            const double y = v * v / (2 * 4.03 * 4.03);
            const double r = std::sqrt(1 + y * y);
            Point top = m * 88.63 / (4 * 4.03 * 4.03 * r * std::sqrt(r + y)) * x;
            double bottom = m * (3 * 79.86 / (120 * 120) + 1.5 * 0.009243 * v);
            for (const auto& [k, spare] : servers_[j].served) {
                const Point o = offset(k, j);
                const double d2 = altitude * altitude + norm2(o - x);
                const double snr = facts_[k].snr * expected_gain(norm(o)) / d2;
                const double u = market_.tasks[k].size / (10 * std::log2(1 + snr));
                const double c = (facts_[k].a / (1 + std::max(spare - u, 0.0)) + facts_[k].radio) * u /
                                 std::log(1 + snr) * snr / (1 + snr) / d2;
                top = top + c * o;
                bottom += c;
            }
            x = project((1 / bottom) * top, goal, reach, reach * (moves - 1));
        }
        return x;
    }

    const Parameters& p_;
    const Market& market_;
    const std::string& scheme_;
    std::vector<Facts> facts_;
    std::vector<ServerState> servers_;
    std::vector<int> user_free_at_;
    std::vector<int> waiting_;
    double epoch_s_;
    int t_ = 0;
    struct {
        double q, r, started, offloaded, on_uavs, delay, work, paid, sold, flight, blocking;
    } sum_{};
};

}  // namespace

Metrics solve(const Parameters& parameters, const Market& market, const std::string& scheme) {
    return Trial(parameters, market, scheme).run();
}

}  // namespace reference::bargaining
