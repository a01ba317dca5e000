#include "host/claims/checks.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "host/base/error.hpp"
#include "host/base/numbers.hpp"

namespace skybid::claims {
namespace {

using Values = std::vector<double>;

Moments moments_of(const Values& values) {
    Moments moments;
    for (const double value : values) {
        if (std::isfinite(value)) {
            moments.merge({1, value, 0, value, value});
        }
    }
    return moments;
}

/// a + factor * b, by trial.
Values combine(Values a, double factor, const Values& b) {
    std::transform(a.begin(), a.end(), b.begin(), a.begin(),
                   [&](double own, double other) { return own + factor * other; });
    return a;
}

/// By trial. Rounding alone makes no lead.
Values difference(Values a, const Values& b) {
    std::transform(a.begin(), a.end(), b.begin(), a.begin(),
                   [](double own, double other) { return are_level(own, other) ? 0 : own - other; });
    return a;
}

/// Over the trials in which `paired` is defined too.
double paired_mean(const Values& values, const Values& paired) {
    return moments_of(combine(values, 0, paired)).average();
}

/// Values whose mean is the mean of `top` over the size of the mean of `bottom`, and whose spread is that ratio's by
/// the delta method.
Values relative(const Values& top, const Values& bottom) {
    const double base = paired_mean(bottom, top);
    const double share = ratio(paired_mean(top, bottom), base);
    Values linear = combine(top, -share, bottom);
    for (double& value : linear) {
        value = (value + share * base) / std::abs(base);
    }
    return linear;
}

class CheckMaker {
  public:
    CheckMaker(const Claim& claim, const TrialValues& values)
        : claim_(claim), setting_(claim.setting), values_(values) {}

    std::vector<Check> make() {
        // Points that differ only in the trend's key form a line.
        std::map<std::vector<int>, std::vector<int>> lines;
        for (int point = 0; point < setting_.point_count(); ++point) {
            std::vector<int> at = setting_.coordinates(point);
            if (averaged_ != none && at[averaged_] > 0) {
                continue;
            }
            if (along_ != none) {
                at[along_] = 0;
            }
            lines[at].push_back(point);
        }
        for (const auto& entry : lines) {
            if (along_ == none) {
                add_point(entry.second[0]);
            } else {
                add_line(entry.second);
            }
        }
        return checks_;
    }

  private:
    [[nodiscard]] Values metric_at(int point, int scheme, int metric) const {
        int stride = 1;
        for (int key = averaged_ + 1; key < count_of(setting_.sweep); ++key) {
            stride *= count_of(setting_.sweep[key].values);
        }
        const int count = averaged_ == none ? 1 : count_of(setting_.sweep[averaged_].values);
        Values mean(values_(point, scheme, metric).size());
        for (int i = 0; i < count; ++i) {
            const std::span<const double> own = values_(point + i * stride, scheme, metric);
            mean = combine(std::move(mean), claim_.times / count, {own.begin(), own.end()});
        }
        return mean;
    }

    [[nodiscard]] Values quantity_at(int point) const {
        Values own = metric_at(point, claim_.scheme, claim_.metric);
        if (claim_.relative_to != none) {
            const Values other = metric_at(point, claim_.relative_to, claim_.metric);
            return combine(Values(own.size()), std::copysign(claim_.times, paired_mean(other, own)),
                           relative(own, other));
        }
        return claim_.less == none ? own : difference(own, metric_at(point, claim_.less, claim_.metric));
    }

    [[nodiscard]] std::string name_of(int point) const {
        Names parts = setting_.assignments(point);
        if (averaged_ != none) {
            parts.erase(parts.begin() + averaged_);
        }
        return parts.empty() ? "" : "at " + join(parts);
    }

    void add_lead(const Values& higher, const Values& lower, const Values& base, const std::string& where) {
        const Values lead = difference(higher, lower);
        checks_.push_back(
            {moments_of(lead), {0, infinity}, Check::Role::sign, std::abs(moments_of(base).average()), where});
        if (claim_.band) {
            checks_.push_back({moments_of(relative(lead, base)), *claim_.band, Check::Role::size, 1, where});
        }
    }

    void add_point(int point) {
        const Values own = quantity_at(point);
        if (claim_.kind == Kind::level) {
            const Interval<double> band = *claim_.band;
            const double scale = max(std::isfinite(band.low) ? std::abs(band.low) : 0,
                                     std::isfinite(band.high) ? std::abs(band.high) : 0);
            checks_.push_back({moments_of(own), band, Check::Role::bound, scale, name_of(point)});
        } else if (claim_.kind == Kind::exceeds) {
            const Values other = metric_at(point, claim_.scheme, claim_.other_metric);
            add_lead(own, other, other, name_of(point));
        }
        for (const int scheme : claim_.baselines) {
            const Values other = metric_at(point, scheme, claim_.metric);
            const bool is_above = claim_.kind == Kind::above;
            add_lead(
                is_above ? own : other, is_above ? other : own, other,
                std::string(trim(fmt::format("against {} {}", setting_.info().schemes[scheme].name, name_of(point)))));
        }
    }

    /// As a share of `from`.
    void add_change(const Values& from, const Values& to, Interval<double> band, const std::string& where) {
        checks_.push_back({moments_of(relative(difference(to, from), from)), band, Check::Role::bound, 1, where});
    }

    [[nodiscard]] std::string name_of_step(int from_point, int to_point) const {
        return fmt::format("{}, against {}", name_of(to_point), setting_.assignments(from_point)[along_]);
    }

    void add_levelling_off(const std::vector<int>& points, const std::vector<Values>& line) {
        const Values first_step = difference(line[1], line[0]);
        add_lead(line[1], line[0], line[0], "the first step, which ends " + name_of(points[1]));
        add_lead(first_step, difference(line.back(), line.end()[-2]), first_step, "the first step less the last");
        // Any later point may be the peak, and the end must stay within a tenth of that.
        for (int i = 1; i + 1 < count_of(points); ++i) {
            add_change(line[i], line.back(), {-0.1, infinity}, name_of_step(points[i], points.back()));
        }
    }

    void add_line(const std::vector<int>& points) {
        std::vector<Values> line(points.size());
        std::transform(points.begin(), points.end(), line.begin(), [&](int point) { return quantity_at(point); });
        if (claim_.kind == Kind::levels_off) {
            add_levelling_off(points, line);
            return;
        }
        for (int i = 0; i < count_of(points); ++i) {
            const int other = claim_.kind == Kind::steady ? 0 : claim_.turn != none ? claim_.turn : i - 1;
            if (other == i || other == none) {
                continue;
            }
            const std::string where = name_of_step(points[other], points[i]);
            if (claim_.kind == Kind::steady) {
                add_change(line[0], line[i], {-0.1, 0.1}, where);
            } else if (claim_.kind == Kind::rises || claim_.kind == Kind::dips) {
                add_lead(line[i], line[other], line[other], where);
            } else {
                add_lead(line[other], line[i], line[other], where);
            }
        }
    }

    const Claim& claim_;
    const Scenario& setting_;
    const TrialValues& values_;
    int along_ = find_name(setting_.swept_names(), claim_.key);
    int averaged_ = find_name(setting_.swept_names(), claim_.average_over);
    std::vector<Check> checks_;
};

}  // namespace

std::vector<Check> list_checks(const Claim& claim, const TrialValues& values) {
    return CheckMaker(claim, values).make();
}

}  // namespace skybid::claims
