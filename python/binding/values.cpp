#include "python/binding/values.hpp"

#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "host/report/curve.hpp"
#include "host/report/layout.hpp"
#include "host/report/styles.hpp"

namespace skybid::python {
namespace {

nb::dlpack::dtype dtype_of(ArrayViews::Type type) {
    switch (type) {
        case ArrayViews::Type::flag: return nb::dtype<bool>();
        case ArrayViews::Type::whole:
        case ArrayViews::Type::index: return nb::dtype<int>();
        case ArrayViews::Type::real: return nb::dtype<float>();
        case ArrayViews::Type::long_real: break;
    }
    return nb::dtype<double>();
}

nb::object to_array(const ArrayViews& views, const ArrayViews::Array& array, Access access) {
    using Share = std::shared_ptr<const void>;
    std::vector<std::size_t> shape{static_cast<std::size_t>(views.markets)};
    for (const int axis : array.axes) {
        shape.push_back(views.axes[axis].length);
    }
    const nb::capsule owner(new Share(array.values), [](void* share) noexcept { delete static_cast<Share*>(share); });
    if (access == Access::read_only) {
        return nb::cast(nb::ndarray<nb::numpy, nb::ro>(array.values.get(), shape.size(), shape.data(), owner, nullptr,
                                                       dtype_of(array.type)));
    }
    void* values = const_cast<void*>(array.values.get());  // NOLINT(*-const-cast): the engine never reads these again
    return nb::cast(nb::ndarray<nb::numpy>(values, shape.size(), shape.data(), owner, nullptr, dtype_of(array.type)));
}

Node::Table columns_of(const std::vector<Sample>& samples) {
    const auto column = [&](auto part) { return list_of(count_of(samples), [&](int i) { return part(samples[i]); }); };
    return {{"x", column([](const Sample& own) { return own.x; })},
            {"y", column([](const Sample& own) { return own.y; })},
            {"value", column([](const Sample& own) { return own.half_width; })},
            {"low", column([](const Sample& own) { return own.ends().low; })},
            {"high", column([](const Sample& own) { return own.ends().high; })}};
}

Node layer_node(const Layer& layer, const report::Axis& y_axis) {
    const report::Style style = report::style_of(layer);
    const report::Curve curve(layer, y_axis);
    Node::List dashes;
    for (const std::string& length : split(style.dashes, ' ')) {
        if (const std::optional<double> number = parse_number(length)) {
            dashes.emplace_back(*number * 0.7);  // Matplotlib measures them in widths of the line.
        }
    }
    return Node::Table{{"label", layer.label},
                       {"mark", Names{"line", "bars", "boxes", "dots", "track", "arrows", "circles", "cells",
                                      "tiles"}[static_cast<int>(layer.mark)]},
                       {"colour", style.colour},
                       {"corners", style.shape.corners},
                       {"turn", style.shape.turn},
                       {"is_star", style.shape.inner > 0},
                       {"dashes", dashes},
                       {"samples", columns_of(layer.samples)},
                       {"bands", list_of(count_of(curve.bands), [&](int i) { return columns_of(curve.bands[i]); })},
                       {"whiskers", columns_of(curve.whiskers)},
                       {"marked", list_of(curve.marked)}};
}

Node scale_node(const AxisScale& scale, const report::Axis& axis) {
    const std::vector<report::Tick>& ticks = axis.ticks;
    return Node::Table{{"is_logarithmic", scale.is_logarithmic},
                       {"limits", scale.limits ? Node::List{scale.limits->low, scale.limits->high} : Node()},
                       {"ticks", list_of(count_of(ticks), [&](int i) { return ticks[i].value; })},
                       {"tick_labels", list_of(count_of(ticks), [&](int i) { return ticks[i].label; })}};
}

}  // namespace

Node to_node(nb::handle value) {  // NOLINT(misc-no-recursion): the package has limited the depth
    if (nb::isinstance<nb::bool_>(value)) {
        return nb::cast<bool>(value);
    }
    if (nb::isinstance<nb::int_>(value)) {
        return nb::cast<i64>(value);
    }
    if (nb::isinstance<nb::float_>(value)) {
        return nb::cast<double>(value);
    }
    if (nb::isinstance<nb::str>(value)) {
        return nb::cast<std::string>(value);
    }
    if (nb::isinstance<nb::list>(value)) {
        Node::List items;
        for (const nb::handle item : value) {
            items.push_back(to_node(item));
        }
        return items;
    }
    if (nb::isinstance<nb::dict>(value)) {
        Node::Table entries;
        for (const auto [key, item] : nb::borrow<nb::dict>(value)) {
            entries.push_back({nb::cast<std::string>(key), to_node(item)});
        }
        return entries;
    }
    return {};
}

nb::dict to_dict(const study::Files& files) {
    nb::dict converted;
    for (const auto& [name, text] : files) {
        converted[name.c_str()] = nb::bytes(text.data(), text.size());
    }
    return converted;
}

study::Files to_files(const nb::dict& files) {
    study::Files converted;
    for (const auto [name, text] : files) {
        const auto bytes = nb::cast<nb::bytes>(text);
        converted[nb::cast<std::string>(name)].assign(bytes.c_str(), bytes.size());
    }
    return converted;
}

nb::dict to_arrays(const ArrayViews& views, Access access) {
    nb::dict arrays;
    for (const ArrayViews::Array& array : views.arrays) {
        arrays[nb::cast(array.name)] = to_array(views, array, access);
    }
    return arrays;
}

nb::dict padding_of(const ArrayViews& views) {
    std::vector<nb::object> counts;
    for (const ArrayViews::Axis& axis : views.axes) {
        counts.push_back(axis.counts.empty() ? nb::none() : nb::cast(axis.counts));
    }
    nb::dict padding;
    for (const ArrayViews::Array& array : views.arrays) {
        nb::list own;
        bool is_padded = false;
        for (const int axis : array.axes) {
            own.append(counts[axis]);
            is_padded = is_padded || !counts[axis].is_none();
        }
        if (is_padded) {
            padding[nb::cast(array.name)] = own;
        }
    }
    return padding;
}

Node plot_node(const Plot& plot) {
    const report::Layout layout(plot);
    const auto panel_node = [&](int place) {
        const Panel& panel = plot.panels[place];
        return Node::Table{
            {"title", panel.title},
            {"layers", list_of(count_of(panel.layers), [&](int i) { return layer_node(panel.layers[i], layout.y); })}};
    };
    return Node::Table{{"title", plot.title},
                       {"x_label", plot.x_label},
                       {"y_label", plot.y_label},
                       {"categories", list_of(plot.categories)},
                       {"y_categories", list_of(plot.y_categories)},
                       {"shade_label", plot.shade_label},
                       {"shades", Node::List{layout.shades.low, layout.shades.high}},
                       {"shade_colours", Node::List{report::shade_colour(0), report::shade_colour(1)}},
                       {"x_scale", scale_node(plot.x_scale, layout.x)},
                       {"y_scale", scale_node(plot.y_scale, layout.y)},
                       {"notes", list_of(plot.notes)},
                       {"width_inches", plot.width == Width::free         ? undefined
                                        : plot.width == Width::one_column ? 3.5
                                                                          : 7.16},
                       {"columns", layout.columns},
                       {"has_turned_labels", layout.has_turned_labels},
                       {"marked_y", plot.marked_y},
                       {"panels", list_of(count_of(plot.panels), panel_node)}};
}

}  // namespace skybid::python
