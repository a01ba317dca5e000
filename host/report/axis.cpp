#include "host/report/axis.hpp"

#include <fmt/core.h>

#include "host/base/format.hpp"
#include "host/report/canvas.hpp"

namespace skybid::report {
namespace {

std::string label_of(double value, double step, double largest) {
    const int step_exponent = static_cast<int>(std::floor(std::log10(step) + 1e-9));
    if (value == 0) {
        return "0";
    }
    std::string label;
    if (largest >= 1e8 || largest < 1e-4) {
        label = fmt::format("{:.{}e}", std::abs(value),
                            max(0, static_cast<int>(std::floor(std::log10(largest))) - step_exponent));
    } else {
        label = step >= 1 && largest >= 1e4 ? format_count(std::abs(value))
                                            : fmt::format("{:.{}f}", std::abs(value), max(0, -step_exponent));
    }
    return value < 0 ? "\u2212" + label : label;
}

}  // namespace

double Axis::widest_label() const {
    double widest = 0;
    for (const Tick& tick : ticks) {
        widest = max(widest, text_width(tick.label));
    }
    return widest;
}

Interval<double> Span::padded(double margin) const {
    if (range_.low > range_.high) {
        return {0, 1};
    }
    const double size = max(std::abs(range_.low), std::abs(range_.high));
    const double width = range_.high - range_.low;
    double room = 0.1 * size;
    if (size >= 1e-200 && width > 1e-7 * size) {
        room = margin * width;
    } else if (size < 1e-200 || (whole_ && size < 20)) {
        room = 1;
    }
    return {range_.low - room, range_.high + room};
}

Axis linear_axis(Interval<double> range, double length, Direction direction, double least_step) {
    const double width = range.high - range.low;
    const double largest = max(std::abs(range.low), std::abs(range.high));
    Axis axis{range, {}};
    for (double decade = std::pow(10, std::floor(std::log10(max(width / 20, least_step))));; decade *= 10) {
        for (const double step : {decade, 2 * decade, 5 * decade}) {
            axis.ticks.clear();
            for (auto i = static_cast<i64>(std::ceil(range.low / step)); static_cast<double>(i) * step <= range.high;
                 ++i) {
                axis.ticks.push_back(
                    {static_cast<double>(i) * step, label_of(static_cast<double>(i) * step, step, largest)});
            }
            const double needed = direction == Direction::vertical ? 30 : max(38.0, axis.widest_label() + 14);
            if (length * step / width >= needed || axis.ticks.size() <= 1) {
                return axis;
            }
        }
    }
}

Axis logarithmic_axis(Interval<double> range, double length) {
    const double margin = std::pow(range.high / range.low, 0.04);
    Axis axis{{range.low / margin, range.high * margin}, {}, true};
    const int first = static_cast<int>(std::ceil(std::log10(axis.range.low)));
    const int last = static_cast<int>(std::floor(std::log10(axis.range.high)));
    for (int exponent = first; exponent <= last; exponent += 1 + static_cast<int>((last - first) * 60 / length)) {
        const double value = std::pow(10, exponent);
        axis.ticks.push_back({value, label_of(value, value, value)});
    }
    return axis;
}

}  // namespace skybid::report
