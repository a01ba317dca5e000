#pragma once

#include <optional>

#include "host/data/seats.hpp"
#include "host/models/procurement/parameters.hpp"

namespace skybid::procurement {

/// Users who move as a trace's movers did: pooled, or only those who were there together.
class TracedUsers {
  public:
    /// Refuses a trace that cannot serve these parameters.
    TracedUsers(std::shared_ptr<const Dataset> data, const Parameters& parameters);

    /// By slot and user; an empty seat has a negative x.
    void fill(TrialRandom random, std::span<Vec2> positions) const;

    /// Set if fewer than half of the seats are filled, judged from the first trials.
    [[nodiscard]] std::optional<std::string> warning(u64 seed) const;

    [[nodiscard]] Node sketch(u64 seed) const;

  private:
    std::shared_ptr<const Dataset> data_;
    std::shared_ptr<const Stretches> stretches_;
    Window window_;
    int users_;
};

}  // namespace skybid::procurement
