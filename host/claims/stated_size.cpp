#include "host/claims/stated_size.hpp"

#include <cmath>

#include "host/base/error.hpp"
#include "kernels/core/numbers.hpp"

namespace skybid::claims {
namespace {

constexpr Interval<double> any_number{-1e300, 1e300};

Interval<double> widen_by_a_tenth(Interval<double> band) {
    return {band.low - std::abs(band.low) / 10, band.high + std::abs(band.high) / 10};
}

/// As it is written: one number is both ends.
Interval<double> read_band(const Field& given) {
    if (given.node().is_number()) {
        return {given.number(any_number), given.number(any_number)};
    }
    const std::vector<Field> ends = given.items({2, 2});
    const double low = ends[0].number(any_number);
    return {low, ends[1].number({low, any_number.high})};
}

Interval<double> read_bounds(const Field& table) {
    Interval<double> band{-infinity, infinity};
    if (const auto least = table.find("at_least")) {
        band.low = least->number(any_number);
    }
    if (const auto most = table.find("at_most")) {
        band.high = most->number({max(band.low, any_number.low), any_number.high});
    }
    return band;
}

template <class Figure>
std::string describe_band(Interval<double> band, bool is_about, Figure figure) {
    const std::string about = is_about ? "about " : "";
    if (!std::isfinite(band.high)) {
        return "at least " + about + figure(band.low);
    }
    if (!std::isfinite(band.low)) {
        return "at most " + about + figure(band.high);
    }
    if (is_about && band.low == band.high) {
        return about + figure(band.low);
    }
    return about + figure(band.low) + " to " + figure(band.high);
}

}  // namespace

StatedSize::StatedSize(const Field& claim) : is_about_(claim.find("about") && claim["about"].boolean()) {
    if (claim.find("at_least") || claim.find("at_most")) {
        band_ = read_bounds(claim);
    }
    for (const char* key : {"within", "by", "by_up_to"}) {
        const auto given = claim.find(key);
        if (!given) {
            continue;
        }
        if (band_) {
            given->reject("stands beside another size; keep one");
        }
        const Interval<double> band = read_band(*given);
        band_ = given->node().is_number() && !is_about_ ? widen_by_a_tenth(band) : band;
    }
    if (is_about_ && !band_) {
        claim["about"].reject("has no size to widen; give `by` or `by_up_to` too");
    }
}

std::optional<Interval<double>> StatedSize::judged_band() const { return is_about_ ? widen_by_a_tenth(*band_) : band_; }

std::string StatedSize::as_level() const {
    return describe_band(*band_, is_about_, [](double value) { return fmt::format("{:g}", value); });
}

std::string StatedSize::as_percentages() const {
    return describe_band(*band_, is_about_, [](double value) { return fmt::format("{:.4g}%", 100 * value); });
}

}  // namespace skybid::claims
