#pragma once

#include <functional>
#include <iosfwd>
#include <utility>

#include "host/engine/model.hpp"

namespace skybid::ledger {

struct Verified {
    u64 blocks = 0;
    std::string head;
    std::vector<std::pair<std::string, i64>> balances;
};

/// A chain that does not hold, or a file that is none.
class BadChain : public std::runtime_error {
  public:
    using std::runtime_error::runtime_error;
};

/// Checks a chain block by block, holding one at a time. `expected_head` may be empty.
[[nodiscard]] Verified verify(const Models& models, std::istream& file, const std::string& source,
                              const std::string& expected_head,
                              const std::function<void(double bytes)>& on_progress = {});

}  // namespace skybid::ledger
