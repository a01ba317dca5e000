#include "host/report/figure_maker.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "host/report/chart_values.hpp"
#include "host/report/spacing.hpp"
#include "host/report/trimming.hpp"
#include "host/report/words.hpp"

namespace skybid::report {
namespace {

constexpr int most_curves = 10;

bool spans_a_range(const SweptKey& key) {
    return std::any_of(key.values.begin(), key.values.end(),
                       [](const Node& value) { return !value.is_number() && value.items()[0] != value.items()[1]; });
}

/// Each swept key is on an axis, averaged over, or tells curves or panels apart.
class FigureMaker {
  public:
    FigureMaker(const Results& results, const FigureRequest& request)
        : scenario_(results.scenario()),
          request_(request),
          words_(scenario_, Wording::labels),
          values_(results, request) {
        choose_slots();
        choose_keys();
    }

    Plot make() {
        place_values();
        name_parts();
        explain();
        note_what_is_missing();
        add_panels();
        for (Panel& panel : plot_.panels) {
            for (Layer& layer : panel.layers) {
                std::stable_sort(layer.samples.begin(), layer.samples.end(),
                                 [](const Sample& a, const Sample& b) { return a.x < b.x; });
            }
        }
        thin_out(plot_, count_of(xs_.places));
        drop_what_has_no_logarithm(plot_);
        return plot_;
    }

  private:
    [[nodiscard]] bool is_by_scheme() const { return x_ == none && values_.series == none; }
    [[nodiscard]] bool is_distribution() const { return request_.kind == FigureKind::distribution; }
    [[nodiscard]] const ParameterInfo& parameter(int key) const { return *scenario_.sweep[key].parameter; }

    void choose_slots() {
        for (const std::string& name : request_.schemes) {
            if (const int slot = find_name(scheme_labels(scenario_), name); slot != none) {
                slots_.push_back(slot);
            }
        }
        const bool takes_all = slots_.empty();
        for (int slot = 0; slot < count_of(scenario_.schemes) && takes_all; ++slot) {
            if (slot != values_.base || scenario_.schemes.size() == 1) {
                slots_.push_back(slot);
            }
        }
    }

    /// The first swept key that has no part yet, and at most so many values.
    [[nodiscard]] int free_key(i64 most = max_points) const {
        for (int key = 0; key < count_of(scenario_.sweep); ++key) {
            if (key != x_ && key != y_ && key != values_.averaged_key &&
                count_of(scenario_.sweep[key].values) <= most) {
                return key;
            }
        }
        return none;
    }

    void choose_keys() {
        x_ = find_name(scenario_.swept_names(), request_.x);
        y_ = find_name(scenario_.swept_names(), request_.y);
        if (x_ == none && values_.series == none) {
            x_ = free_key();
        }
        if (request_.kind == FigureKind::heat_map && y_ == none) {
            y_ = free_key();
        }
        if (request_.kind == FigureKind::heat_map && (x_ == none || y_ == none)) {
            plot_.notes.emplace_back("A heat map needs two swept keys, so this chart shows the means instead.");
            x_ = max(x_, std::exchange(y_, none));
        }
        if (slots_.size() == 1 && y_ == none) {
            curve_key_ = free_key(most_curves);
        }
    }

    void place_values() {
        if (y_ != none) {
            ys_ = even_spacing(scenario_.sweep[y_]);
            plot_.y_categories = ys_.categories;
        }
        if (x_ != none) {
            xs_ = y_ != none ? even_spacing(scenario_.sweep[x_]) : choose_spacing(scenario_.sweep[x_], request_.x_axis);
            plot_.categories = xs_.categories;
        }
        for (int i = 0; is_by_scheme() && i < count_of(slots_); ++i) {
            plot_.categories.push_back(words_.scheme(slots_[i]));
        }
        if (plot_.categories.empty()) {
            plot_.x_scale = {request_.x_axis.is_logarithmic.value_or(xs_.is_logarithmic), request_.x_axis.limits};
        }
        plot_.y_scale = {request_.y_axis.is_logarithmic.value_or(false), request_.y_axis.limits};
        plot_.width = request_.width;
        plot_.shows_shares = values_.quantity().scale == Scale::share && values_.base == none;
    }

    void name_parts() {
        const Quantity& shown = values_.quantity();
        const std::string& step = scenario_.info().step;
        std::string against = values_.series != none ? step : x_ != none ? parameter(x_).name : "";
        std::string against_label = values_.series != none ? step : x_ != none ? in_sentence(parameter(x_).label) : "";
        if (y_ != none) {
            against += "_and_" + parameter(y_).name;
            against_label += " and " + in_sentence(parameter(y_).label);
        }
        std::string what = shown.label;
        std::string value_label = with_unit(shown.label, shown.unit);
        if (values_.base != none) {
            what += (values_.shows_differences ? " less that of " : " relative to ") + words_.scheme(values_.base);
            value_label = fmt::format("{} {} {}", shown.label, values_.shows_differences ? "\u2212" : "/",
                                      words_.scheme(values_.base));
            plot_.marked_y = y_ != none ? undefined : values_.shows_differences ? 0 : 1;
        }
        plot_.name = shown.name + (is_distribution() ? "_distribution" : "") +
                     (values_.base == none ? "" : "_over_" + request_.relative_to) +
                     (against.empty() ? "" : "_by_" + against);
        plot_.title = !request_.title.empty() ? request_.title
                                              : (is_distribution() ? "Distribution of " + in_sentence(what) : what) +
                                                    (against.empty() ? "" : " by " + against_label);
        std::string x_label = x_ != none ? words_.key_headings()[x_] : against_label;
        if (!x_label.empty()) {
            x_label[0] = static_cast<char>(std::toupper(x_label[0]));
        }
        plot_.x_label = request_.x_axis.label.value_or(x_label);
        plot_.y_label = request_.y_axis.label.value_or(y_ != none ? words_.key_headings()[y_] : value_label);
        plot_.shade_label = y_ != none ? value_label : "";
    }

    void explain() {
        const Quantity& shown = values_.quantity();
        plot_.meaning = shown.help + (shown.better == Better::neither  ? "."
                                      : shown.better == Better::higher ? "; higher is better."
                                                                       : "; lower is better.");
        plot_.caption = is_distribution() ? "Medians, with the range from the 5th to the 95th percentile of the trials."
                        : y_ != none      ? "Each cell is a mean."
                                          : "Means with 95% intervals.";
        if (slots_.size() == 1 && !is_by_scheme() && curve_key_ != none) {
            plot_.caption += fmt::format(" The scheme is {}.", words_.scheme(slots_[0]));
        }
        if (values_.base != none) {
            plot_.meaning +=
                " An interval uses the pairing where comparisons.csv has that pair, and otherwise ignores it.";
        }
        if (values_.averaged_key != none) {
            plot_.caption += fmt::format(" Averaged over the {}; the interval is the mean of theirs, which errs wide.",
                                         in_sentence(parameter(values_.averaged_key).label));
        }
        if (x_ != none && y_ == none && xs_.is_ordered && !xs_.categories.empty()) {
            plot_.caption += " The swept values are evenly spaced, and not to scale.";
        }
        if (x_ != none && xs_.categories.empty() && spans_a_range(scenario_.sweep[x_])) {
            plot_.caption += " A range stands at its midpoint.";
        }
        if (values_.shows_differences) {
            plot_.notes.push_back(
                fmt::format("Differences are drawn, since a ratio to the negative mean of {} would reverse the order.",
                            words_.scheme(values_.base)));
        }
    }

    /// The command's options may have taken away what the scenario's figure names.
    void note_what_is_missing() {
        for (const std::string& key : {request_.x, request_.y, request_.average_over}) {
            if (!key.empty() && find_name(scenario_.swept_names(), key) == none) {
                plot_.notes.push_back(fmt::format("The figure names {0}, but {0} is not swept.", key));
            }
        }
        Names schemes = request_.schemes;
        schemes.push_back(request_.relative_to);
        for (const std::string& scheme : schemes) {
            if (!scheme.empty() && find_name(scheme_labels(scenario_), scheme) == none) {
                plot_.notes.push_back(fmt::format("The figure names {0}, but {0} did not run.", scheme));
            }
        }
        if (values_.base != none && values_.has_zero_base()) {
            plot_.notes.push_back(
                fmt::format("Where the mean of {} is 0, there is no ratio to draw.", words_.scheme(values_.base)));
        }
        if (!plot_.categories.empty() && (request_.x_axis.limits || request_.x_axis.is_logarithmic.value_or(false))) {
            plot_.notes.emplace_back("The x axis has no numbers, so x_limits and x_scale do not apply.");
        }
    }

    [[nodiscard]] std::string panel_title(int point, int slot) const {
        const Names assignments = words_.assignments(point);
        Names parts = y_ != none ? Names{words_.scheme(slot)} : Names();
        for (int key = 0; key < count_of(assignments); ++key) {
            if (key != x_ && key != y_ && key != values_.averaged_key && key != curve_key_) {
                parts.push_back(assignments[key]);
            }
        }
        return join(parts);
    }

    void add_panels() {
        const int most_panels = request_.width == Width::one_column ? 6 : 12;
        std::map<std::vector<int>, int> panels;
        for (int point = 0; point < scenario_.point_count(); ++point) {
            const std::vector<int> at = scenario_.coordinates(point);
            if (values_.averaged_key != none && at[values_.averaged_key] > 0) {
                continue;
            }
            std::vector<int> which = at;
            for (const int key : {x_, y_, curve_key_}) {
                if (key != none) {
                    which[key] = 0;
                }
            }
            which.push_back(0);
            for (int i = 0; i < count_of(slots_); ++i) {
                which.back() = y_ != none ? i : 0;
                const int panel = panels.emplace(which, count_of(panels)).first->second;
                if (panel == count_of(plot_.panels) && panel < most_panels) {
                    plot_.panels.push_back({panel_title(point, slots_[i])});
                }
                if (panel < most_panels) {
                    add_value(plot_.panels[panel], point, at, i);
                }
            }
        }
        if (count_of(panels) > most_panels) {
            plot_.notes.push_back(fmt::format("Only the first {} of {} panels are drawn; the CSV files hold all.",
                                              most_panels, panels.size()));
        }
    }

    [[nodiscard]] Mark mark() const {
        if (y_ != none) {
            return Mark::tiles;
        }
        if (is_by_scheme()) {
            return is_distribution() ? Mark::boxes : Mark::bars;
        }
        return xs_.is_ordered ? Mark::line : Mark::dots;
    }

    void add_value(Panel& panel, int point, const std::vector<int>& at, int place) const {
        const int slot = slots_[place];
        const int curve = y_ != none ? 0 : curve_key_ == none ? place : at[curve_key_];
        panel.layers.resize(max(count_of(panel.layers), curve + 1));
        Layer& layer = panel.layers[curve];
        if (layer.samples.empty()) {
            layer = {mark(), "", curve_key_ == none ? scenario_.schemes[slot] : curve};
            if (y_ == none && !is_by_scheme()) {
                layer.label = curve_key_ != none ? words_.assignments(point)[curve_key_] : words_.scheme(slot);
            }
        }
        if (values_.series != none) {
            layer.samples = values_.steps(point, slot);
            return;
        }
        Sample sample = values_.at(point, slot);
        sample.x = is_by_scheme() ? place : xs_.places[at[x_]];
        if (y_ != none) {
            sample = {sample.x, ys_.places[at[y_]], sample.y};
        } else if (layer.mark == Mark::dots) {
            const int curves = curve_key_ == none ? count_of(slots_) : count_of(scenario_.sweep[curve_key_].values);
            sample.x += 0.6 * (curve - (curves - 1) / 2.0) / curves;  // Side by side within their category.
        }
        layer.samples.push_back(sample);
    }

    const Scenario& scenario_;
    const FigureRequest& request_;
    Words words_;
    ChartValues values_;
    int x_ = none;
    int y_ = none;  ///< Only in a heat map.
    int curve_key_ = none;
    std::vector<int> slots_;
    Spacing xs_;
    Spacing ys_;
    Plot plot_;
};

}  // namespace

Plot draw_figure(const Results& results, const FigureRequest& request) { return FigureMaker(results, request).make(); }

}  // namespace skybid::report
