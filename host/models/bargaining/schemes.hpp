#pragma once

#include "host/engine/schemes.hpp"
#include "host/models/bargaining/slot_search.hpp"
#include "kernels/bargaining/slot.hpp"
#include "skybid/bargaining.hpp"

namespace skybid::bargaining {

using UserSchemes = std::vector<Declared<Scheme>>;

[[nodiscard]] std::vector<SchemeInfo> describe_schemes(const UserSchemes& user_schemes);

/// `optimal` and users' schemes are the host's to decide.
[[nodiscard]] Rule rule_of(int scheme);

/// Step 4 of a scheme that no kernel holds.
class HostMatcher {
  public:
    explicit HostMatcher(const UserSchemes& user_schemes, i64 node_limit = 1'000'000)
        : user_schemes_(user_schemes), search_(node_limit) {}

    /// False if the search passed its node limit. An infeasible outcome of a user's scheme throws.
    [[nodiscard]] bool match(int scheme, const Auction& auction, int slot);

  private:
    void match_by_user(const Declared<Scheme>& scheme, const Auction& auction, int slot);

    const UserSchemes& user_schemes_;
    SlotSearch search_;
    std::vector<Option> options_;
    std::vector<Vacancy> vacancies_;
};

}  // namespace skybid::bargaining
