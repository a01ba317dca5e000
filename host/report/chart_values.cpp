#include "host/report/chart_values.hpp"

#include <algorithm>
#include <cmath>

namespace skybid::report {

ChartValues::ChartValues(const Results& results, const FigureRequest& request)
    : series(find_name(names_of(results.info().series), request.series)),
      metric(request.metric.empty() ? headline_index(results.info())
                                    : find_name(names_of(results.info().metrics), request.metric)),
      averaged_key(find_name(results.scenario().swept_names(), request.average_over)),
      base(find_name(scheme_labels(results.scenario()), request.relative_to)),
      results_(results),
      shows_quantiles_(request.kind == FigureKind::distribution) {
    shows_differences = base != none && has_base([](const Estimate& estimate) { return estimate.mean < 0; });
}

const Quantity& ChartValues::quantity() const {
    return series == none ? results_.info().metrics[metric] : results_.info().series[series];
}

bool ChartValues::has_zero_base() const {
    return !shows_differences && has_base([](const Estimate& estimate) { return estimate.mean == 0; });
}

bool ChartValues::has_base(bool (*is_wanted)(const Estimate&)) const {
    for (int point = 0; point < results_.scenario().point_count(); ++point) {
        const std::span<const Estimate> means =
            series == none ? std::span(&results_.mean(point, base, metric), 1) : results_.series(point, base, series);
        if (std::any_of(means.begin(), means.end(), is_wanted)) {
            return true;
        }
    }
    return false;
}

/// A ratio goes by the delta method. Without the half-width of their paired difference, the two count as independent.
Estimate ChartValues::against_base(const Estimate& own, const Estimate& other, double paired_half_width) const {
    const double apart = square(own.half_width) + square(other.half_width);
    const double covariance = is_defined(paired_half_width) ? (apart - square(paired_half_width)) / 2 : 0;
    const double weight = shows_differences ? 1 : ratio(own.mean, other.mean);
    const double variance = square(own.half_width) - 2 * weight * covariance + square(weight * other.half_width);
    const double half_width = is_defined(variance) ? std::sqrt(max(variance, 0.0)) : undefined;
    return shows_differences ? Estimate{own.trials, own.mean - other.mean, half_width}
                             : Estimate{own.trials, weight, ratio(half_width, other.mean)};
}

Estimate ChartValues::estimate_at(int point, int slot) const {
    const Estimate& own = results_.mean(point, slot, metric);
    if (base == none) {
        return own;
    }
    const Estimate& other = results_.mean(point, base, metric);
    const int partner = slot == results_.subject() ? base : base == results_.subject() ? slot : none;
    const bool is_paired = partner != none && own.trials == other.trials;
    return against_base(own, other,
                        slot == base ? 0
                        : is_paired  ? results_.difference(point, partner, metric).half_width
                                     : undefined);
}

Sample ChartValues::sample_of(const Estimate& estimate) const {
    Sample sample{0, estimate.mean, estimate.half_width};
    if (base == none && quantity().scale == Scale::share && is_defined(estimate.half_width)) {
        sample.uneven = {max(estimate.mean - estimate.half_width, 0.0), min(estimate.mean + estimate.half_width, 1.0)};
    }
    return sample;
}

Sample ChartValues::at(int point, int slot) const {
    if (shows_quantiles_) {
        const Quantiles& own = results_.quantiles(point, slot, metric);
        return {.y = own.median, .uneven = {own.p05, own.p95}};
    }
    const std::vector<SweptKey>& sweep = results_.scenario().sweep;
    int stride = 1;
    for (int key = averaged_key + 1; key < count_of(sweep); ++key) {
        stride *= count_of(sweep[key].values);
    }
    const int count = averaged_key == none ? 1 : count_of(sweep[averaged_key].values);
    Estimate average{0, 0, 0};
    for (int i = 0; i < count; ++i) {
        const Estimate one = estimate_at(point + i * stride, slot);
        average = {one.trials, average.mean + one.mean / count, average.half_width + one.half_width / count};
    }
    return sample_of(average);
}

std::vector<Sample> ChartValues::steps(int point, int slot) const {
    const std::vector<Estimate>& own = results_.series(point, slot, series);
    const std::vector<Estimate>& other = results_.series(point, base == none ? slot : base, series);
    std::vector<Sample> samples;
    for (int step = 0; step < min(count_of(own), count_of(other)); ++step) {
        samples.push_back(sample_of(base == none ? own[step] : against_base(own[step], other[step], undefined)));
        samples.back().x = step;
    }
    return samples;
}

}  // namespace skybid::report
