#pragma once

#include <vector>

#include "host/base/numbers.hpp"
#include "kernels/core/stop_flag.hpp"

namespace skybid {

/// One player scales its report by `factor`, and then has this true utility.
struct Lie {
    double factor = 1;
    double utility = -infinity;
};

/// One player's best lie under each of `schemes` schemes; of equal ones, the first. tell(factor) makes the report,
/// and utility_under(i) then clears the market with the i-th scheme. The truth is told again at the end.
template <class Tell, class UtilityUnder>
std::vector<Lie> find_best_lies(std::initializer_list<double> factors, int schemes, const StopFlag* stop, Tell tell,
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
