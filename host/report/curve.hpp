#pragma once

#include "host/base/plot.hpp"
#include "host/report/axis.hpp"

namespace skybid::report {

/// The parts of a line, which SVG, LaTeX and Matplotlib all draw from this.
struct Curve {
    Curve(const Layer& layer, const Axis& y_axis);

    /// Between the gaps.
    std::vector<std::vector<Sample>> stretches;

    /// The outline of each stretch's interval: along its upper end, and back along the lower.
    std::vector<std::vector<Sample>> bands;

    /// Samples between two gaps, which are too narrow for a band.
    std::vector<Sample> whiskers;

    /// The places of the layer's samples that get a marker.
    std::vector<int> marked;
};

}  // namespace skybid::report
