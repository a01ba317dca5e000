#include "host/ledger/contract.hpp"

#include <cmath>

namespace skybid::ledger {

i64 to_units(double coins) {
    if (!(std::abs(coins) * units_per_coin < 0x1p53)) {
        reject("{} coins are more than a wallet can hold", coins);
    }
    return std::llround(coins * units_per_coin);
}

Names name_players(const char* first_kind, int first_count, const char* second_kind, int second_count) {
    Names names;
    for (int i = 0; i < first_count + second_count; ++i) {
        names.push_back(i < first_count ? fmt::format("{} {}", first_kind, i)
                                        : fmt::format("{} {}", second_kind, i - first_count));
    }
    return names;
}

}  // namespace skybid::ledger
