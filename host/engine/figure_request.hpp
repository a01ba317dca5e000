#pragma once

#include <optional>

#include "host/base/plot.hpp"
#include "host/engine/model.hpp"

namespace skybid {

enum class FigureKind { means, distribution, heat_map };

struct AxisRequest {
    std::optional<std::string> label;
    std::optional<bool> is_logarithmic;
    std::optional<Interval<double>> limits;
};

/// One `[[figure]]`. An empty field takes its default.
struct FigureRequest {
    std::string title;
    FigureKind kind = FigureKind::means;
    std::string metric;
    std::string series;
    std::string x;
    std::string y;  ///< The second swept key of a heat map.
    std::string relative_to;
    std::string average_over;
    Names schemes;
    AxisRequest x_axis;
    AxisRequest y_axis;
    Width width = Width::free;
    Node given = Node::Table();  ///< As it was written.
};

[[nodiscard]] FigureRequest read_figure(const ModelInfo& info, const Field& table);

}  // namespace skybid
