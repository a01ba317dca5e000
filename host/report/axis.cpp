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

double room_for_a_label(const Axis& axis, Direction direction) {
    return direction == Direction::vertical ? 27 : max(42.0, axis.widest_label() + 14);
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
    const bool has_two_wholes = std::floor(range.high) > std::ceil(range.low);
    Axis axis{range, {}};
    for (double decade = std::pow(10, std::floor(std::log10(max(width / 20, has_two_wholes ? least_step : 0))));;
         decade *= 10) {
        for (const double step : {decade, 2 * decade, 5 * decade}) {
            std::vector<Tick> ticks;
            for (auto i = static_cast<i64>(std::ceil(range.low / step - 1e-9));
                 static_cast<double>(i) <= range.high / step + 1e-9; ++i) {
                ticks.push_back(
                    {static_cast<double>(i) * step, label_of(static_cast<double>(i) * step, step, largest)});
            }
            if (ticks.size() < 2) {
                // Two labels are the least that give a scale.
                axis.ticks = {axis.ticks.front(), axis.ticks.back()};
                return axis;
            }
            axis.ticks = std::move(ticks);
            if (length * step / width >= room_for_a_label(axis, direction)) {
                return axis;
            }
        }
    }
}

Axis logarithmic_axis(Interval<double> range, double length, Direction direction) {
    const int first = static_cast<int>(std::floor(std::log10(range.low)));
    const int last = static_cast<int>(std::floor(std::log10(range.high) + 1e-9));
    const auto axis_with = [&](std::initializer_list<double> factors, int stride) {
        Axis axis{range, {}, true};
        for (int exponent = first + (stride > 1 ? 1 : 0); exponent <= last; exponent += stride) {
            for (const double factor : factors) {
                const double value = factor * std::pow(10, exponent);
                if (value >= (1 - 1e-9) * range.low && value <= (1 + 1e-9) * range.high) {
                    axis.ticks.push_back({value, label_of(value, value, value)});
                }
            }
        }
        return axis;
    };
    const double decade_length = length / std::log10(range.high / range.low);
    Axis axis = axis_with({1, 2, 5}, 1);
    const double room = room_for_a_label(axis, direction);
    if (0.3 * decade_length < room) {
        const Axis decades = axis_with({1}, static_cast<int>(std::ceil(room / decade_length)));
        axis.ticks = decades.ticks.size() >= 2 || axis.ticks.size() < 2
                         ? decades.ticks
                         : std::vector{axis.ticks.front(), axis.ticks.back()};
    }
    if (axis.ticks.size() < (range.high < 10 * range.low ? 3 : 2)) {
        axis.ticks = linear_axis(range, length / 2, direction).ticks;
    }
    return axis;
}

}  // namespace skybid::report
