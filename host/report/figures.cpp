#include "host/report/figures.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "host/report/data_map.hpp"

namespace skybid::report {
namespace {

constexpr int most_panels = 12;
constexpr int most_curves = 10;
constexpr int most_values = 600;  // Of the swept key on the x axis, over all panels.

std::string spaced(std::string name) {
    std::replace(name.begin(), name.end(), '_', ' ');
    return name;
}

/// A ratio of two means, by the delta method. `difference` is the half-width of their paired difference; without it
/// they count as independent.
Estimate divide(const Estimate& top, const Estimate& bottom, double difference) {
    const double value = ratio(top.mean, bottom.mean);
    const double covariance =
        is_defined(difference) ? (square(top.half_width) + square(bottom.half_width) - square(difference)) / 2 : 0;
    const double variance = square(top.half_width) - 2 * value * covariance + square(value * bottom.half_width);
    return {top.trials, value,
            is_defined(variance) ? std::sqrt(max(variance, 0.0)) / std::abs(bottom.mean) : undefined};
}

/// Turns one request into one plot. Each swept key is on the x axis, averaged over, or tells curves or panels apart.
class FigureMaker {
  public:
    FigureMaker(const Results& results, const FigureRequest& request)
        : results_(results),
          scenario_(results.scenario()),
          request_(request),
          keys_(scenario_.swept_names()),
          series_(find_name(names_of(results.info().series), request.series)),
          metric_(request.metric.empty() ? headline_index(results.info())
                                         : find_name(names_of(results.info().metrics), request.metric)),
          averaged_(find_name(keys_, request.average_over)),
          x_(find_name(keys_, request.x)) {
        for (int key = 0; key < count_of(keys_) && x_ == none && series_ == none; ++key) {
            x_ = key == averaged_ ? none : key;
        }
        for (int slot = 0; slot < results.schemes(); ++slot) {
            if (scenario_.scheme_name(slot) == request.relative_to) {
                base_ = slot;
            }
        }
        for (int slot = 0; slot < results.schemes(); ++slot) {
            if (slot != base_ || results.schemes() == 1) {
                slots_.push_back(slot);
            }
        }
        for (int key = 0; key < count_of(keys_) && curve_key_ == none && slots_.size() == 1; ++key) {
            curve_key_ =
                key != x_ && key != averaged_ && count_of(scenario_.sweep[key].values) <= most_curves ? key : none;
        }
    }

    Plot make() {
        describe();
        std::map<std::string, int> panels;
        for (int point = 0; point < scenario_.point_count(); ++point) {
            const std::vector<int> at = scenario_.coordinates(point);
            if (averaged_ != none && at[averaged_] > 0) {
                continue;
            }
            const std::string title = panel_title(point);
            const int panel = panels.emplace(title, count_of(panels)).first->second;
            if (panel < most_panels) {
                plot_.panels.resize(max(count_of(plot_.panels), panel + 1));
                plot_.panels[panel].title = title;
                add_point(plot_.panels[panel], point, at);
            }
        }
        if (count_of(panels) > most_panels) {
            plot_.caption += fmt::format(" Only the first {} of {} panels are drawn; the CSV files hold all.",
                                         most_panels, panels.size());
        }
        for (Panel& panel : plot_.panels) {
            for (Layer& layer : panel.layers) {
                std::stable_sort(layer.samples.begin(), layer.samples.end(),
                                 [](const Sample& a, const Sample& b) { return a.x < b.x; });
            }
        }
        if (x_ != none) {
            thin_out();
        }
        return plot_;
    }

  private:
    [[nodiscard]] bool is_bars() const { return x_ == none && series_ == none; }

    /// Keeps the page small enough to open, however long the sweep is.
    void thin_out() {
        const int stride = divide_up(count_of(xs_) * count_of(plot_.panels), most_values);
        if (stride == 1) {
            return;
        }
        for (Panel& panel : plot_.panels) {
            for (Layer& layer : panel.layers) {
                std::vector<Sample> kept;
                for (int i = 0; i < count_of(layer.samples); ++i) {
                    if (i % stride == 0 || i + 1 == count_of(layer.samples)) {
                        kept.push_back(layer.samples[i]);
                    }
                }
                layer.samples = std::move(kept);
            }
        }
        plot_.caption += fmt::format(" One value of {} in {} is drawn; the CSV files hold all.", keys_[x_], stride);
    }

    void describe() {
        const Quantity& shown = series_ == none ? results_.info().metrics[metric_] : results_.info().series[series_];
        const std::string against = series_ != none ? results_.info().step : x_ == none ? "" : keys_[x_];
        plot_.name = shown.name + (base_ == none ? "" : "_over_" + request_.relative_to) +
                     (against.empty() ? "" : "_by_" + against);
        plot_.title = spaced(shown.name) + (base_ == none ? "" : " relative to " + request_.relative_to) +
                      (against.empty() ? "" : " by " + against);
        plot_.title[0] = static_cast<char>(std::toupper(plot_.title[0]));
        if (!request_.title.empty()) {
            plot_.title = request_.title;
        }
        plot_.y_label = base_ == none ? axis_label(shown.name, shown.unit)
                                      : fmt::format("{} / {}", spaced(shown.name), request_.relative_to);
        plot_.x_label = x_ == none ? against : axis_label(against, scenario_.sweep[x_].parameter->unit);
        plot_.marked_y = base_ == none ? undefined : 1;
        plot_.caption = fmt::format("{}{} Means with 95% intervals.", shown.help,
                                    shown.better == Better::neither  ? "."
                                    : shown.better == Better::higher ? "; higher is better."
                                                                     : "; lower is better.");
        plot_.caption +=
            base_ == none
                ? ""
                : " A ratio's interval uses the pairing where comparisons.csv has that pair, and otherwise ignores it.";
        plot_.caption += averaged_ == none
                             ? ""
                             : fmt::format(" Averaged over {}; the interval is the mean of theirs, which errs wide.",
                                           keys_[averaged_]);
        if (x_ != none) {
            place_values(scenario_.sweep[x_]);
        }
        for (int i = 0; is_bars() && i < count_of(slots_); ++i) {
            plot_.categories.push_back(scenario_.scheme_name(slots_[i]));
        }
    }

    /// Numbers stand at their value and ranges at their midpoint; anything else, or ranges that share one, is a
    /// category.
    void place_values(const SweptKey& key) {
        const ParameterKind kind = key.parameter->kind;
        const bool is_range = kind == ParameterKind::range || kind == ParameterKind::integer_range;
        for (const Node& value : key.values) {
            xs_.push_back(is_range            ? (value.items()[0].number() + value.items()[1].number()) / 2
                          : value.is_number() ? value.number()
                                              : 0);
        }
        std::vector<double> sorted = xs_;
        std::sort(sorted.begin(), sorted.end());
        if (std::adjacent_find(sorted.begin(), sorted.end()) != sorted.end() ||
            !(is_range || key.values[0].is_number())) {
            for (int i = 0; i < count_of(xs_); ++i) {
                xs_[i] = i;
                plot_.categories.push_back(display(*key.parameter, key.values[i]));
            }
        }
    }

    [[nodiscard]] std::string panel_title(int point) const {
        const Names assignments = scenario_.assignments(point);
        Names parts;
        for (int key = 0; key < count_of(keys_); ++key) {
            if (key != x_ && key != averaged_ && key != curve_key_) {
                parts.push_back(assignments[key]);
            }
        }
        return join(parts);
    }

    [[nodiscard]] Estimate value_at(int point, int slot) const {
        const Estimate& own = results_.mean(point, slot, metric_);
        if (base_ == none) {
            return own;
        }
        const Estimate& base = results_.mean(point, base_, metric_);
        const int other = slot == results_.subject() ? base_ : base_ == results_.subject() ? slot : none;
        const bool paired = other != none && own.trials == base.trials;
        return divide(own, base,
                      slot == base_ ? 0
                      : paired      ? results_.difference(point, other, metric_).half_width
                                    : undefined);
    }

    [[nodiscard]] Estimate averaged_value(int point, int slot) const {
        int stride = 1;
        for (int key = averaged_ + 1; key < count_of(keys_); ++key) {
            stride *= count_of(scenario_.sweep[key].values);
        }
        const int count = averaged_ == none ? 1 : count_of(scenario_.sweep[averaged_].values);
        Estimate average{0, 0, 0};
        for (int i = 0; i < count; ++i) {
            const Estimate one = value_at(point + i * stride, slot);
            average = {one.trials, average.mean + one.mean / count, average.half_width + one.half_width / count};
        }
        return average;
    }

    void add_series(Layer& layer, int point, int slot) const {
        const std::vector<Estimate>& steps = results_.series(point, slot, series_);
        const std::vector<Estimate>& base = results_.series(point, base_ == none ? slot : base_, series_);
        for (int step = 0; step < min(count_of(steps), count_of(base)); ++step) {
            const Estimate value = base_ == none ? steps[step] : divide(steps[step], base[step], undefined);
            layer.add(step, value.mean, value.half_width);
        }
    }

    void add_point(Panel& panel, int point, const std::vector<int>& at) const {
        for (int i = 0; i < count_of(slots_); ++i) {
            const int slot = slots_[i];
            const int curve = curve_key_ == none ? i : at[curve_key_];
            panel.layers.resize(max(count_of(panel.layers), curve + 1));
            Layer& layer = panel.layers[curve];
            layer.mark = is_bars() ? Mark::bars : Mark::line;
            layer.style = curve_key_ == none ? scenario_.schemes[slot] : curve;
            layer.label = curve_key_ != none ? scenario_.assignments(point)[curve_key_]
                          : is_bars()        ? ""
                                             : scenario_.scheme_name(slot);
            if (series_ != none) {
                add_series(layer, point, slot);
            } else {
                const Estimate value = averaged_value(point, slot);
                layer.add(is_bars() ? i : xs_[at[x_]], value.mean, value.half_width);
            }
        }
    }

    const Results& results_;
    const Scenario& scenario_;
    const FigureRequest& request_;
    Names keys_;
    int series_;
    int metric_;
    int averaged_;
    int x_;
    int base_ = none;
    int curve_key_ = none;
    std::vector<int> slots_;
    std::vector<double> xs_;
    Plot plot_;
};

std::vector<FigureRequest> default_requests(const Results& results) {
    const ModelInfo& info = results.info();
    std::vector<FigureRequest> requests{{.metric = info.headline}};
    for (int metric = 0; metric < results.metrics(); ++metric) {
        if (info.metrics[metric].name != info.headline) {
            requests.push_back({.metric = info.metrics[metric].name});
        }
    }
    for (int series = 0; series < count_of(info.series); ++series) {
        for (int slot = 0; slot < results.schemes(); ++slot) {
            if (!results.series(0, slot, series).empty()) {
                requests.push_back({.series = info.series[series].name});
                break;
            }
        }
    }
    return requests;
}

}  // namespace

std::string axis_label(const std::string& name, const std::string& unit) {
    // A name such as `flight_km` or `speed_m_per_s` ends in its unit, which need not stand twice.
    std::string ending = "_" + lower_case(unit);
    for (std::size_t slash = 0; (slash = ending.find('/')) != std::string::npos;) {
        ending.replace(slash, 1, "_per_");
    }
    const std::string words = spaced(name.ends_with(ending) ? name.substr(0, name.size() - ending.size()) : name);
    return unit.empty() ? words : fmt::format("{} ({})", words == "uavs" ? "UAVs" : words, unit);
}

Plot make_figure(const Results& results, const Field& request) {
    const Scenario& scenario = results.scenario();
    const FigureRequest checked = read_figure(results.info(), request);
    const auto require_among = [&](std::string_view key, const Names& names, const char* what) {
        if (const auto given = request.find(key); given && find_name(names, given->text()) == none) {
            given->reject(fmt::format("is not among this run's {}{}", what, names.empty() ? "" : ": " + join(names)));
        }
    };
    Names metrics = names_of(results.info().metrics);
    metrics.resize(results.metrics());
    require_among("metric", metrics, "metrics");
    require_among("x", scenario.swept_names(), "swept keys");
    require_among("average_over", scenario.swept_names(), "swept keys");
    require_among("relative_to", scheme_labels(scenario), "schemes");
    return FigureMaker(results, checked).make();
}

std::vector<Plot> make_figures(const Results& results) {
    const std::vector<FigureRequest>& asked = results.scenario().figures;
    std::vector<Plot> plots;
    std::map<std::string, int> uses;
    for (const FigureRequest& request : asked.empty() ? default_requests(results) : asked) {
        Plot& plot = plots.emplace_back(FigureMaker(results, request).make());
        if (const int use = ++uses[plot.name]; use > 1) {
            plot.name += fmt::format("_{}", use);
        }
    }
    if (const auto sketch = results.record().find("data_sketch")) {
        plots.push_back(data_map(*sketch));
    }
    return plots;
}

}  // namespace skybid::report
