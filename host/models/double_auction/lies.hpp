#pragma once

#include "host/models/double_auction/model.hpp"
#include "kernels/double_auction/book.hpp"

namespace skybid::double_auction {

struct Player {
    enum class Side { buyer, seller };

    Side side;
    int index;

    [[nodiscard]] bool is_buyer() const { return side == Side::buyer; }

    [[nodiscard]] const char* kind() const { return is_buyer() ? "UAV" : "server"; }

    /// At its true values or cost.
    [[nodiscard]] double utility(const Book& truth, const Trades& trades) const;
};

/// A copy of a book in which one player scales its bids or its ask. Only that player moves in the sorted lists.
class LyingBook {
  public:
    explicit LyingBook(const Book& truth);

    /// A factor of 1 tells the truth again, and must come before another player's lie.
    const Book& scale(Player liar, double factor);

  private:
    Book truth_;
    Book book_;
    std::vector<float> bids_;
    std::vector<u16> bidder_lists_;
    std::vector<float> asks_;
    std::vector<u16> ask_order_;
};

}  // namespace skybid::double_auction
