#include "host/claims/rule.hpp"

#include <algorithm>
#include <map>

#include "host/stats/intervals.hpp"

namespace skybid::claims {
namespace {

constexpr double error_rate = 0.05;

/// An audit that finds nothing must rule out so large a share of violating markets.
constexpr double most_unseen_share = 0.1;

using Values = std::vector<double>;

Moments moments_of(const Values& values) {
    Moments moments;
    for (const double value : values) {
        if (std::isfinite(value)) {
            moments.merge({1, value});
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

/// Values whose mean is the mean of `top` over the size of the mean of `bottom`, and whose spread is that ratio's by
/// the delta method.
Values relative(const Values& top, const Values& bottom) {
    const double base = moments_of(combine(bottom, 0, top)).average();
    const double share = ratio(moments_of(combine(top, 0, bottom)).average(), base);
    Values linear = combine(top, -share, bottom);
    for (double& value : linear) {
        value = (value + share * base) / std::abs(base);
    }
    return linear;
}

/// One mean that the claim bounds.
struct Check {
    Moments moments;
    Interval<double> band;
    bool is_sign;  ///< It must be above 0, and not merely within the band.
    double scale;  ///< Of what is compared.
    std::string where;
};

/// Lists what a claim asserts.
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
            return combine(Values(own.size()), claim_.times,
                           relative(own, metric_at(point, claim_.relative_to, claim_.metric)));
        }
        return claim_.less == none ? own : combine(own, -1, metric_at(point, claim_.less, claim_.metric));
    }

    [[nodiscard]] std::string name_of(int point) const {
        Names parts = setting_.assignments(point);
        if (averaged_ != none) {
            parts.erase(parts.begin() + averaged_);
        }
        return parts.empty() ? "" : "at " + join(parts);
    }

    void add_lead(const Values& higher, const Values& lower, const Values& base, const std::string& where) {
        const Values lead = combine(higher, -1, lower);
        checks_.push_back({moments_of(lead), {0, infinity}, true, std::abs(moments_of(base).average()), where});
        if (claim_.band) {
            checks_.push_back({moments_of(relative(lead, base)), *claim_.band, false, 1, where});
        }
    }

    void add_point(int point) {
        const Values own = quantity_at(point);
        if (claim_.kind == Kind::level) {
            const Interval<double> band = *claim_.band;
            const double scale = max(std::isfinite(band.low) ? std::abs(band.low) : 0,
                                     std::isfinite(band.high) ? std::abs(band.high) : 0);
            checks_.push_back({moments_of(own), band, false, scale, name_of(point)});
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

    void add_line(const std::vector<int>& points) {
        std::vector<Values> line(points.size());
        std::transform(points.begin(), points.end(), line.begin(), [&](int point) { return quantity_at(point); });
        if (claim_.kind == Kind::levels_off) {
            const Values first_step = combine(line[1], -1, line[0]);
            add_lead(line[1], line[0], line[0], "the first step, which ends " + name_of(points[1]));
            add_lead(first_step, combine(line.back(), -1, line.end()[-2]), first_step, "the first step less the last");
            return;
        }
        for (int i = 0; i < count_of(points); ++i) {
            const int other = claim_.kind == Kind::steady ? 0 : claim_.turn != none ? claim_.turn : i - 1;
            if (other == i || other == none) {
                continue;
            }
            const std::string where =
                fmt::format("{}, against {}", name_of(points[i]), setting_.assignments(points[other])[along_]);
            if (claim_.kind == Kind::steady) {
                checks_.push_back(
                    {moments_of(relative(combine(line[i], -1, line[0]), line[0])), {-0.1, 0.1}, false, 1, where});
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

/// An undefined interval resolves nothing, since every comparison with it is false.
Judgement judge_check(const Claim& claim, const Check& check, double level) {
    const double mean = check.moments.average();
    const double half = half_width(check.moments, level);
    const Interval<double> found{mean - half, mean + half};
    const bool is_strict = check.is_sign && !claim.allows_ties;
    Verdict verdict = Verdict::unresolved;
    if (is_strict ? found.low > 0 : found.low >= check.band.low && found.high <= check.band.high) {
        verdict = Verdict::holds;
    } else if (is_strict ? found.high <= 0 : found.high < check.band.low || found.low > check.band.high) {
        const bool has_direction = claim.kind != Kind::level && claim.kind != Kind::steady;
        verdict = has_direction && !check.is_sign ? Verdict::direction_only : Verdict::fails;
    }
    const double inside = min(mean - check.band.low, check.band.high - mean);
    return {verdict, mean, found, check.where, check.scale > 0 ? inside / check.scale : inside};
}

bool is_worse(const Judgement& a, const Judgement& b) {
    return a.verdict != b.verdict ? a.verdict > b.verdict : a.margin < b.margin;
}

Judgement worst_of(const std::vector<Judgement>& judgements) {
    return *std::min_element(judgements.begin(), judgements.end(), is_worse);
}

/// "Up to": no margin lies above the band, and some margin lies within it.
Judgement judge_greatest(const std::vector<Judgement>& sizes, Interval<double> band) {
    const auto by_size = [](const Judgement& a, const Judgement& b) { return a.measured < b.measured; };
    Judgement greatest = *std::max_element(sizes.begin(), sizes.end(), by_size);
    Interval<double> ends{-infinity, -infinity};
    for (const Judgement& size : sizes) {
        ends = {max(ends.low, size.interval.low),
                is_defined(size.interval.high) ? max(ends.high, size.interval.high) : infinity};
    }
    greatest.verdict = ends.low >= band.low && ends.high <= band.high ? Verdict::holds
                       : ends.high < band.low || ends.low > band.high ? Verdict::direction_only
                                                                      : Verdict::unresolved;
    return greatest;
}

}  // namespace

const char* name_of(Verdict verdict) {
    return std::array{"holds", "unresolved", "direction_only", "fails"}.at(static_cast<int>(verdict));
}

Judgement judge(const Claim& claim, const TrialValues& values) {
    const std::vector<Check> checks = CheckMaker(claim, values).make();
    const auto is_sign = [](const Check& check) { return check.is_sign; };
    // A margin's sign and its size are one comparison.
    const auto sign_count = static_cast<int>(std::count_if(checks.begin(), checks.end(), is_sign));
    const double level = 1 - error_rate / (sign_count > 0 ? sign_count : count_of(checks));
    std::vector<Judgement> signs;
    std::vector<Judgement> sizes;
    for (const Check& check : checks) {
        (check.is_sign ? signs : sizes).push_back(judge_check(claim, check, level));
    }
    if (signs.empty() || sizes.empty()) {
        return worst_of(signs.empty() ? sizes : signs);
    }
    // A stated size is always reported as a size. Without the right sign, a size that is ruled out simply fails.
    const auto sign = std::min_element(signs.begin(), signs.end(), is_worse);
    if (sign->verdict != Verdict::holds) {
        Judgement size = sizes[sign - signs.begin()];
        const bool is_ruled_out = !claim.is_band_of_greatest && size.verdict == Verdict::direction_only;
        size.verdict = is_ruled_out ? Verdict::fails : sign->verdict;
        return size;
    }
    return claim.is_band_of_greatest ? judge_greatest(sizes, *claim.band) : worst_of(sizes);
}

Judgement judge(const Claim& claim, std::span<const Violations> points) {
    std::vector<Judgement> judgements;
    for (int point = 0; point < count_of(points); ++point) {
        const Violations seen = points[point];
        Judgement& own = judgements.emplace_back();
        const Names parts = claim.setting.assignments(point);
        own.where = fmt::format("the share of {} markets{}", seen.markets, parts.empty() ? "" : " at " + join(parts));
        if (seen.markets > 0) {
            own.measured = static_cast<double>(seen.broken) / static_cast<double>(seen.markets);
            own.interval = share_interval(seen.broken, seen.markets, 1 - error_rate / count_of(points));
            own.margin = -own.measured;
            own.verdict = seen.broken > 0                          ? Verdict::fails
                          : own.interval.high <= most_unseen_share ? Verdict::holds
                                                                   : Verdict::unresolved;
        }
    }
    return worst_of(judgements);
}

}  // namespace skybid::claims
