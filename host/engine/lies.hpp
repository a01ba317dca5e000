#pragma once

#include <span>
#include <vector>

#include "host/base/format.hpp"
#include "host/base/numbers.hpp"
#include "host/engine/model.hpp"

namespace skybid {

/// One player scales its report by `factor`, and then has this true utility.
struct Lie {
    double factor = 1;
    double utility = -infinity;
};

/// For an `Explanation`. `what` is what the liar reports, as in "values".
[[nodiscard]] inline std::vector<Names> lie_outcomes(const std::string& liar, std::string_view what,
                                                     double honest_utility, Lie lie) {
    const Contrast shown(honest_utility, lie.utility);
    return {{liar, "Reports", "Its true utility"},
            {"Honest", fmt::format("its true {}", what), shown.first},
            {"Lying", fmt::format("{} times its true {}", lie.factor, what), shown.second}};
}

/// Of equal ones, the first. `utilities` has one for each factor.
[[nodiscard]] inline Lie best_lie(std::span<const double> factors, const double* utilities) {
    Lie best;
    for (int i = 0; i < count_of(factors); ++i) {
        if (utilities[i] > best.utility) {
            best = {factors[i], utilities[i]};
        }
    }
    return best;
}

/// How many lies to lay out together, for schemes that would like `wanted` in one call.
[[nodiscard]] inline int lies_at_once(int wanted, double bytes_each) {
    return static_cast<int>(clamp<double>(32e6 / max(bytes_each, 1.0), 1, wanted));
}

/// One player's best lie under each of `schemes` schemes; of equal ones, the first. tell(factor) makes the report,
/// and utility_under(i) then clears the market with the i-th scheme. The truth is told again at the end.
template <class Tell, class UtilityUnder>
std::vector<Lie> find_best_lies(std::span<const double> factors, int schemes, const StopFlag* stop, Tell tell,
                                UtilityUnder utility_under) {
    std::vector<Lie> best(schemes);
    for (const double factor : factors) {
        check_stop(stop);
        tell(factor);
        for (int i = 0; i < schemes; ++i) {
            if (const double utility = utility_under(i); utility > best[i].utility) {
                best[i] = {factor, utility};
            }
        }
    }
    tell(1.0);
    return best;
}

}  // namespace skybid
