#pragma once

#include "host/engine/schemes.hpp"
#include "host/models/double_auction/best_matching.hpp"
#include "host/models/double_auction/sbda.hpp"
#include "host/models/double_auction/tim.hpp"

namespace skybid::double_auction {

using UserSchemes = std::vector<Declared<Scheme>>;

/// Clears one market under any scheme, with workspaces that last from one market to the next.
class Clearing {
  public:
    explicit Clearing(const UserSchemes& user_schemes) : user_schemes_(user_schemes) {}

    [[nodiscard]] static std::vector<SchemeInfo> describe(const UserSchemes& user_schemes);

    /// Whether a scheme runs on the inflated book.
    [[nodiscard]] static bool inflates(int scheme);

    void open(const Book& book, const Book& inflated);

    /// In no particular order; valid until the next call. A user's scheme is not checked here.
    [[nodiscard]] const Trades& clear(int scheme);

    /// Likewise, but an infeasible outcome of a user's scheme throws.
    [[nodiscard]] const Trades& clear_checked(int scheme);

    /// What makes trades infeasible, or nothing.
    [[nodiscard]] std::string flaw(int scheme, const Trades& trades) const;

  private:
    using Rule = void (*)(Clearing&);
    static const std::vector<Declared<Rule>>& rules();

    Sbda& after_first_round();
    void clear_by_user(const Declared<Scheme>& scheme);

    const UserSchemes& user_schemes_;
    Book book_{};
    Book inflated_{};
    Trades trades_;
    bool first_round_done_ = false;  ///< Three schemes share it.
    Sbda sbda_;
    Sbda bda_;
    Tim tim_;
    BestMatching matching_;
    std::vector<Uav> uavs_;
    std::vector<Server> servers_;
};

}  // namespace skybid::double_auction
