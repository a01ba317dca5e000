#include "host/engine/figure_request.hpp"

#include "host/engine/scenario.hpp"

namespace skybid {
namespace {

std::string name_among(const Field& table, std::string_view key, const Names& names) {
    const auto given = table.find(key);
    return given ? names[given->choice(names)] : "";
}

AxisRequest read_axis(const Field& table, const std::string& axis) {
    AxisRequest request;
    if (const auto label = table.find(axis + "_label")) {
        request.label = label->text();
    }
    if (const auto scale = table.find(axis + "_scale")) {
        request.is_logarithmic = scale->choice({"linear", "log"}) == 1;
    }
    if (const auto limits = table.find(axis + "_limits")) {
        const std::vector<Field> ends = limits->items({2, 2});
        const Interval<double> bounds{request.is_logarithmic.value_or(false) ? 1e-30 : -1e30, 1e30};
        const Interval<double> range{ends[0].number(bounds), ends[1].number(bounds)};
        if (range.high - range.low <= max(1e-6 * std::abs(range.high), 1e-30)) {
            limits->reject("is no range; give the lower limit, and then a clearly higher one");
        }
        request.limits = range;
    }
    return request;
}

void refuse_keys(const Field& table, const Names& keys, std::string_view beside) {
    for (const std::string& key : keys) {
        if (const auto given = table.find(key)) {
            given->reject(fmt::format("does not go with {}; leave it out", beside));
        }
    }
}

void check_combination(const ModelInfo& info, const Field& table, const FigureRequest& figure) {
    if (!figure.series.empty() && !(figure.metric + figure.x + figure.average_over).empty()) {
        table["series"].reject(fmt::format("is drawn against the {}; leave out metric, x and average_over", info.step));
    }
    if (!figure.x.empty() && figure.x == figure.average_over) {
        table["average_over"].reject("is also x; name another swept key");
    }
    if (!figure.y.empty() && (figure.y == figure.x || figure.y == figure.average_over)) {
        table["y"].reject("is also x or average_over; name another swept key");
    }
    if (figure.kind == FigureKind::heat_map) {
        refuse_keys(table, {"series", "x_scale", "y_scale", "x_limits", "y_limits"}, "a heat map");
    } else {
        refuse_keys(table, {"y"}, "any kind but \"heat_map\"");
    }
    if (figure.kind == FigureKind::distribution) {
        refuse_keys(table, {"series", "relative_to", "average_over"}, "a distribution");
    }
}

}  // namespace

FigureRequest read_figure(const ModelInfo& info, const Field& table) {
    table.allow_only({"title", "kind", "metric", "series", "x", "y", "relative_to", "average_over", "schemes",
                      "x_label", "y_label", "x_scale", "y_scale", "x_limits", "y_limits", "width"});
    FigureRequest figure{.title = table.find("title") ? table["title"].text() : "",
                         .metric = name_among(table, "metric", names_of(info.metrics)),
                         .series = name_among(table, "series", names_of(info.series)),
                         .x = name_among(table, "x", names_of(info.parameters)),
                         .y = name_among(table, "y", names_of(info.parameters)),
                         .relative_to = name_among(table, "relative_to", names_of(info.schemes)),
                         .average_over = name_among(table, "average_over", names_of(info.parameters)),
                         .x_axis = read_axis(table, "x"),
                         .y_axis = read_axis(table, "y"),
                         .given = table.node()};
    if (const auto kind = table.find("kind")) {
        figure.kind = static_cast<FigureKind>(kind->choice({"means", "distribution", "heat_map"}));
    }
    if (const auto width = table.find("width")) {
        figure.width = width->choice({"single", "double"}) == 0 ? Width::one_column : Width::two_columns;
    }
    if (const auto schemes = table.find("schemes")) {
        for (const int scheme : read_schemes(info, *schemes)) {
            figure.schemes.push_back(info.schemes[scheme].name);
        }
    }
    check_combination(info, table, figure);
    return figure;
}

}  // namespace skybid
