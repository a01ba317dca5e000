#pragma once

#include "host/engine/schemes.hpp"

namespace skybid {

/// Markets that are gathered for one call of a user's scheme. A `Room` holds what one market's view points to, and is
/// used again for later calls.
template <class SchemeEntry, class Room>
class Showing {
  public:
    using Market = typename SchemeEntry::Market;
    using Decision = typename SchemeEntry::Decision;

    void clear() { markets_.clear(); }

    /// Adds the view that `Room::show` makes of these arguments.
    template <class... Arguments>
    void add(const Arguments&... arguments) {
        rooms_.resize(max(rooms_.size(), markets_.size() + 1));
        markets_.push_back(rooms_[markets_.size()].show(arguments...));
    }

    [[nodiscard]] std::span<const Market> markets() const { return markets_; }

    /// For each market; valid until the next call.
    [[nodiscard]] std::span<Decision> decide(typename SchemeEntry::OwnSession& session, int slot = 0) {
        decisions_.resize(max(decisions_.size(), markets_.size()));
        const std::span decisions(decisions_.data(), markets_.size());
        session.decide(markets_, slot, decisions);
        return decisions;
    }

  private:
    std::vector<Room> rooms_;  ///< A room that moves keeps its lists where they are.
    std::vector<Market> markets_;
    std::vector<Decision> decisions_;
};

/// Measures users' schemes on these communities, in a model that has one slot. Beside its `showing`, a clearing offers
///     show()                       adds the open community to the showing
///     score(slot, decision, row)   checks a decision for the open community, and measures it
template <class Clearing>
void measure_users_schemes(Clearing& clearing, int first, int end, Rows rows) {
    const auto& context = clearing.context;
    clearing.showing.clear();
    for (int index = first; index < end; ++index) {
        check_stop(context.stop);
        clearing.open(index);
        clearing.show();
    }
    for (int slot = 0; slot < context.scheme_count(); ++slot) {
        if (!context.scheme(slot).is_users()) {
            continue;
        }
        from_community(first, [&] {
            const auto decisions = clearing.showing.decide(*context.scheme(slot).open(context.seats(first, end)));
            for (int index = first; index < end; ++index) {
                check_stop(context.stop);
                clearing.open(index);
                in_community(index - first, [&] { clearing.score(slot, decisions[index - first], rows[index]); });
            }
        });
    }
}

}  // namespace skybid
