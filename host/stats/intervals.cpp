#include "host/stats/intervals.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <cmath>

namespace skybid {
namespace {

/// Boost calls libm, whose last bits differ between CPUs. Eleven digits are the same on all.
double portable(double value) {
    int exponent = 0;
    const double mantissa = std::frexp(value, &exponent);
    return std::ldexp(std::round(std::ldexp(mantissa, 36)), exponent - 36);
}

}  // namespace

double half_width(const Moments& moments, double level) {
    if (moments.count < 2) {
        return undefined;
    }
    // A table's rows mostly share one count, and the quantile costs far more than the rest of a row.
    thread_local u64 cached_count = 0;
    thread_local double cached_level = 0;
    thread_local double cached_quantile = 0;
    const auto count = static_cast<double>(moments.count);
    if (cached_count != moments.count || cached_level != level) {
        cached_quantile = portable(boost::math::quantile(boost::math::students_t(count - 1), (1 + level) / 2));
        cached_count = moments.count;
        cached_level = level;
    }
    return cached_quantile * moments.deviation() / std::sqrt(count);
}

Interval<double> share_interval(u64 hits, u64 tries, double level) {
    const auto yes = static_cast<double>(hits);
    const auto no = static_cast<double>(tries - hits);
    return {hits == 0 ? 0 : portable(boost::math::ibeta_inv(yes, no + 1, (1 - level) / 2)),
            hits == tries ? 1 : portable(boost::math::ibeta_inv(yes + 1, no, (1 + level) / 2))};
}

}  // namespace skybid
