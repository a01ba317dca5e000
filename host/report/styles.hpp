#pragma once

#include <fmt/core.h>

#include <array>

#include "host/base/plot.hpp"

namespace skybid::report {

/// A regular polygon or star; 0 corners make a circle.
struct Marker {
    int corners;
    double turn;
    double inner;  ///< A star's inner radius, as a share; 0 for a polygon.
    double scale;
    const char* tikz_name;     ///< Of the nearest shape that TikZ has,
    double tikz_turn_degrees;  ///< once it is turned so.
};

struct Style {
    const char* colour;
    Marker shape;
    const char* dashes;
};

// Okabe and Ito's colours, then Tol's. Marker and dashes differ too, so that a grey print loses nothing.
inline constexpr std::array<Style, 12> styles{{{"#0072b2", {0, 0, 0, 1, "*", 0}, ""},
                                               {"#e69f00", {4, 0.125, 0, 1.25, "square*", 0}, "7 3"},
                                               {"#009e73", {3, 0, 0, 1.4, "triangle*", 0}, "2 2"},
                                               {"#cc79a7", {4, 0, 0, 1.3, "diamond*", 0}, "8 3 2 3"},
                                               {"#d55e00", {3, 0.5, 0, 1.4, "triangle*", 180}, ""},
                                               {"#222222", {4, 0.125, 0.35, 1.5, "x", 0}, "4 3"},
                                               {"#56b4e9", {5, 0, 0.45, 1.6, "star", 0}, "12 3"},
                                               {"#882255", {4, 0, 0.35, 1.6, "+", 0}, "2 2 6 2"},
                                               {"#999933", {3, 0.25, 0, 1.4, "triangle*", 270}, "5 5"},
                                               {"#332288", {3, 0.75, 0, 1.4, "triangle*", 90}, "1 3"},
                                               {"#44aa99", {5, 0, 0, 1.2, "pentagon*", 0}, "10 2 2 2 2 2"},
                                               {"#aa4499", {6, 0, 0.5, 1.5, "asterisk", 0}, "3 6"}}};

/// For a share from 0 to 1: lighter to darker, so that it reads in grey.
[[nodiscard]] inline std::string shade_colour(double share) {
    const auto mix = [&](double light, double dark) { return static_cast<int>(light + share * (dark - light)); };
    return fmt::format("#{:02x}{:02x}{:02x}", mix(236, 8), mix(244, 69), mix(252, 148));
}

[[nodiscard]] inline Style style_of(const Layer& layer) {
    const auto pick = [](int index) {
        return index < 0 ? Style{"#777777", styles[0].shape, ""} : styles[index % styles.size()];
    };
    Style style = pick(layer.style);
    if (layer.colour != none) {
        style.colour = pick(layer.colour).colour;
    }
    return style;
}

}  // namespace skybid::report
