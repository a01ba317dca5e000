#include "host/models/procurement/traced_users.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace skybid::procurement {

TracedUsers::TracedUsers(std::shared_ptr<const Dataset> data, const Parameters& parameters)
    : data_(std::move(data)),
      stretches_(Stretches::of(*data_, parameters.laws.area_m, parameters.slot_s)),
      window_{parameters.laws.area_m, parameters.slots, parameters.slot_s},
      users_(parameters.users) {
    if (data_->simultaneous != 0) {
        require_window(*data_, window_);
    }
}

void TracedUsers::fill(TrialRandom random, std::span<Vec2> positions) const {
    SKYBID_EXPECT(count_of(positions) == window_.steps * users_);
    if (data_->simultaneous != 0) {
        fill_seats(
            *data_, window_, users_, [&](int step, int seat) { return random.words(Purpose::seat, seat, step); },
            positions);
        return;
    }
    Path path(window_.steps);
    for (int user = 0; user < users_; ++user) {
        stretches_->follow([&](int draw) { return random.words(Purpose::trace, user, draw); }, window_.step_s, path);
        for (int slot = 0; slot < window_.steps; ++slot) {
            positions[slot * users_ + user] = path[slot];
        }
    }
}

std::optional<std::string> TracedUsers::warning(u64 seed) const {
    constexpr int trials = 32;
    if (data_->simultaneous == 0) {
        return std::nullopt;
    }
    Path positions(static_cast<std::size_t>(window_.steps) * users_);
    double filled = 0;
    for (u64 trial = 0; trial < trials; ++trial) {
        fill({seed, trial}, positions);
        filled += static_cast<double>(std::count_if(positions.begin(), positions.end(),
                                                    [](Vec2 position) { return position.x >= 0; })) /
                  trials / window_.steps;
    }
    if (filled >= users_ / 2.0) {
        return std::nullopt;
    }
    return fmt::format(
        "the trace fills only about {:.1f} of the {} users' seats; leave out `simultaneous` to pool its movers, or "
        "lower `users`",
        filled, users_);
}

Node TracedUsers::sketch(u64 seed) const {
    Path positions(static_cast<std::size_t>(window_.steps) * users_);
    fill({seed, 0}, positions);
    std::vector<Path> paths(users_);
    for (int i = 0; i < count_of(positions); ++i) {
        if (positions[i].x >= 0) {
            paths[i % users_].push_back(positions[i]);
        }
    }
    std::erase_if(paths, [](const Path& path) { return path.empty(); });
    return sketch_trace(*data_, window_.area_m, paths);
}

}  // namespace skybid::procurement
