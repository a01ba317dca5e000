#include "host/report/latex/reach.hpp"

#include <algorithm>

namespace skybid::report::latex {
namespace {

/// TeX's longest length is 24,000 pixels.
constexpr double longest_logarithmic_pixels = 12'000;
constexpr double reach_pixels = 8000;

Interval<double> shares_in_reach(const Axis& axis, double frame_pixels) {
    if (axis.logarithmic && !fits_as_logarithmic(axis, frame_pixels)) {
        return {-0.05, 1.05};  // Further out, a linear axis would bend the lines.
    }
    return {-reach_pixels / frame_pixels, reach_pixels / frame_pixels};
}

}  // namespace

bool fits_as_logarithmic(const Axis& axis, double frame_pixels) {
    return axis.logarithmic && (std::abs(axis.share(1)) + 1) * frame_pixels < longest_logarithmic_pixels;
}

Reach::Reach(const Layout& layout)
    : x_{layout.x, shares_in_reach(layout.x, layout.size.x)}, y_{layout.y, shares_in_reach(layout.y, layout.size.y)} {}

double Reach::Side::nearest(double value) const {
    if (axis.logarithmic && value <= 0) {
        return axis.range.low;
    }
    const double share = axis.share(value);
    return share < shares.low || share > shares.high ? axis.value_at(clamp(share, shares.low, shares.high)) : value;
}

void Reach::Side::add_crossings(double from, double to, std::vector<double>& parts) const {
    for (const double edge : {shares.low, shares.high}) {
        if (const double part = ratio(edge - axis.share(from), axis.share(to) - axis.share(from));
            part > 0 && part < 1) {
            parts.push_back(part);
        }
    }
}

double Reach::Side::between(double from, double to, double part) const {
    return axis.value_at(std::lerp(axis.share(from), axis.share(to), part));
}

std::vector<Sample> Reach::cut(const std::vector<Sample>& path) const {
    std::vector<Sample> whole;
    for (int i = 0; i < count_of(path); ++i) {
        const Sample& from = path[max(i - 1, 0)];
        const Sample& to = path[i];
        std::vector<double> parts;
        if (is_defined(from.y) && is_defined(to.y)) {
            x_.add_crossings(from.x, to.x, parts);
            y_.add_crossings(from.y, to.y, parts);
        }
        std::sort(parts.begin(), parts.end());
        for (const double part : parts) {
            whole.push_back({x_.between(from.x, to.x, part), y_.between(from.y, to.y, part)});
        }
        whole.push_back(to);
    }
    return whole;
}

}  // namespace skybid::report::latex
