#include "host/report/trimming.hpp"

#include <fmt/core.h>

namespace skybid::report {
namespace {

constexpr int most_values = 600;  // Of the swept key on the x axis, over all panels.
constexpr int most_tiles = 50;    // Along a side of a heat map.

template <class T>
std::vector<T> every(const std::vector<T>& items, int stride) {
    std::vector<T> kept;
    for (int i = 0; i < count_of(items); i += stride) {
        kept.push_back(items[i]);
    }
    return kept;
}

std::vector<Sample> thin_curve(const std::vector<Sample>& samples, int stride) {
    std::vector<Sample> kept = every(samples, stride);
    if (!samples.empty() && kept.back().x != samples.back().x) {
        kept.push_back(samples.back());
    }
    return kept;
}

std::vector<Sample> thin_tiles(const std::vector<Sample>& tiles, int stride) {
    std::vector<Sample> kept;
    for (const Sample& tile : tiles) {
        if (static_cast<int>(tile.x) % stride == 0 && static_cast<int>(tile.y) % stride == 0) {
            kept.push_back({tile.x / stride, tile.y / stride, tile.half_width});
        }
    }
    return kept;
}

}  // namespace

void thin_out(Plot& plot, int x_values) {
    const bool has_tiles = !plot.y_categories.empty();
    const int stride = has_tiles ? divide_up(max(x_values, count_of(plot.y_categories)), most_tiles)
                                 : divide_up(x_values * count_of(plot.panels), most_values);
    if (stride <= 1) {
        return;
    }
    for (Panel& panel : plot.panels) {
        for (Layer& layer : panel.layers) {
            layer.samples = has_tiles ? thin_tiles(layer.samples, stride) : thin_curve(layer.samples, stride);
        }
    }
    if (has_tiles) {
        plot.categories = every(plot.categories, stride);
        plot.y_categories = every(plot.y_categories, stride);
    }
    plot.notes.push_back(fmt::format("One swept value in {} is drawn; the CSV files hold all.", stride));
}

/// What a logarithmic axis cannot show becomes a gap.
void drop_what_has_no_logarithm(Plot& plot) {
    bool has_dropped = false;
    for (Panel& panel : plot.panels) {
        for (Layer& layer : panel.layers) {
            has_dropped |= std::erase_if(layer.samples, [&](const Sample& sample) {
                               return plot.x_scale.is_logarithmic && sample.x <= 0;
                           }) > 0;
            for (Sample& sample : layer.samples) {
                if (plot.y_scale.is_logarithmic && sample.y <= 0) {
                    sample = {sample.x};
                    has_dropped = true;
                }
            }
        }
    }
    if (has_dropped) {
        plot.notes.emplace_back("Values of 0 or less have no place on a logarithmic axis, and are left out.");
    }
}

}  // namespace skybid::report
