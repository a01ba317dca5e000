#include "host/report/curve.hpp"

#include <algorithm>

namespace skybid::report {
namespace {

/// Empty if the intervals have no width. A sample that has none pinches the band.
std::vector<Sample> band_of(const std::vector<Sample>& stretch, const Axis& y_axis) {
    const auto is_wide = [](const Sample& sample) { return sample.ends().high > sample.ends().low; };
    if (std::none_of(stretch.begin(), stretch.end(), is_wide)) {
        return {};
    }
    const auto corner = [&](const Sample& sample, double end) {
        if (!is_defined(end)) {
            return Sample{sample.x, sample.y};
        }
        return Sample{sample.x, y_axis.logarithmic && end <= 0 ? y_axis.range.low : end};
    };
    std::vector<Sample> outline(2 * stretch.size());
    std::transform(stretch.begin(), stretch.end(), outline.begin(),
                   [&](const Sample& own) { return corner(own, own.ends().high); });
    std::transform(stretch.begin(), stretch.end(), outline.rbegin(),
                   [&](const Sample& own) { return corner(own, own.ends().low); });
    return outline;
}

}  // namespace

Curve::Curve(const Layer& layer, const Axis& y_axis) {
    const std::vector<Sample>& samples = layer.samples;
    const auto is_gap = [](const Sample& sample) { return !is_defined(sample.y); };
    // On a long curve, markers thin out, and each style starts elsewhere so that equal curves stay apart.
    const int every = count_of(samples) <= 20 ? 1 : divide_up(count_of(samples), 10);
    auto start = std::find_if_not(samples.begin(), samples.end(), is_gap);
    while (start != samples.end()) {
        const auto end = std::find_if(start, samples.end(), is_gap);
        const std::vector<Sample>& stretch = stretches.emplace_back(start, end);
        const int length = count_of(stretch);
        for (int i = max(layer.style, 0) * every / 7 % min(every, length); i < length; i += every) {
            marked.push_back(static_cast<int>(start - samples.begin()) + i);
        }
        if (length == 1 && is_defined(stretch[0].ends().low)) {
            whiskers.push_back(stretch[0]);
        } else if (std::vector<Sample> band = band_of(stretch, y_axis); !band.empty()) {
            bands.push_back(std::move(band));
        }
        start = std::find_if_not(end, samples.end(), is_gap);
    }
}

}  // namespace skybid::report
