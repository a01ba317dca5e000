#include "host/claims/rule.hpp"

#include <algorithm>

#include "host/base/format.hpp"
#include "host/base/numbers.hpp"
#include "host/stats/intervals.hpp"

namespace skybid::claims {
namespace {

constexpr double error_rate = 0.05;

/// An audit that finds nothing must rule out so large a share of violating markets.
constexpr double most_unseen_share = 0.1;

/// So many markets without a violation rule that share out, and so many equal trials rule out as many of another value.
constexpr u64 least_equal_trials = 36;

/// Trials that are all alike have no spread, which is no proof that the next would be alike too. Empty if they tell.
std::string doubt_about_equal_trials(const Check& check) {
    const Moments& seen = check.moments;
    if (seen.count < 2 || !are_level(seen.least, seen.greatest)) {
        return "";
    }
    const std::string trials = counted(static_cast<double>(seen.count), "trial");
    if (are_level(seen.mean, check.band.low) || are_level(seen.mean, check.band.high)) {
        return "exactly on its bound in all " + trials;
    }
    return seen.count < least_equal_trials
               ? fmt::format("the same in all {}, of which that takes {}", trials, least_equal_trials)
               : "";
}

/// An undefined interval resolves nothing, since every comparison with it is false.
Judgement judge_check(const Claim& claim, const Check& check, double level) {
    const std::string doubt = doubt_about_equal_trials(check);
    const double mean = check.moments.average();
    const double half = doubt.empty() ? half_width(check.moments, level) : undefined;
    const Interval<double> found{mean - half, mean + half};
    const bool is_strict = check.role == Check::Role::sign && !claim.allows_ties;
    Verdict verdict = Verdict::unresolved;
    if (is_strict ? found.low > 0 : found.low >= check.band.low && found.high <= check.band.high) {
        verdict = Verdict::holds;
    } else if (is_strict ? found.high <= 0 : found.high < check.band.low || found.low > check.band.high) {
        verdict = check.role == Check::Role::size ? Verdict::direction_only : Verdict::fails;
    }
    const double inside = min(mean - check.band.low, check.band.high - mean);
    const char* comma = check.where.empty() || doubt.empty() ? "" : ", ";
    return {verdict, mean, found, check.where + comma + doubt, check.scale > 0 ? inside / check.scale : inside};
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
    const std::vector<Check> checks = list_checks(claim, values);
    const auto is_size = [](const Check& check) { return check.role == Check::Role::size; };
    // A margin's sign and its size are one comparison.
    const auto size_count = static_cast<int>(std::count_if(checks.begin(), checks.end(), is_size));
    const double level = 1 - error_rate / (count_of(checks) - size_count);
    std::vector<Judgement> signs;
    std::vector<Judgement> sizes;
    for (const Check& check : checks) {
        (is_size(check) ? sizes : signs).push_back(judge_check(claim, check, level));
    }
    if (sizes.empty()) {
        return worst_of(signs);
    }
    // A stated size is always reported as a size. Without the right sign, a size that is ruled out simply fails.
    const auto sign = std::min_element(signs.begin(), signs.end(), is_worse);
    if (sign->verdict != Verdict::holds) {
        Judgement size = sizes[sign - signs.begin()];
        const bool is_ruled_out = !claim.is_band_of_greatest && size.verdict == Verdict::direction_only;
        size.verdict = is_ruled_out ? Verdict::fails : sign->verdict;
        size.where = sign->where;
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
