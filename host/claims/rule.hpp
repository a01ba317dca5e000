#pragma once

#include "host/claims/checks.hpp"

namespace skybid::claims {

enum class Verdict { holds, unresolved, direction_only, fails };

[[nodiscard]] const char* name_of(Verdict verdict);

/// A verdict, with the one comparison that comes closest to going against the claim, or goes against it most.
struct Judgement {
    Verdict verdict = Verdict::unresolved;
    double measured = undefined;
    Interval<double> interval{undefined, undefined};
    std::string where;          ///< Which comparison that is.
    double margin = undefined;  ///< How far within the claim the worst estimate lies, relative to its own size.
};

[[nodiscard]] Judgement judge(const Claim& claim, const TrialValues& values);

/// Of an audit at one point.
struct Violations {
    u64 markets = 0;
    u64 broken = 0;
};

[[nodiscard]] Judgement judge(const Claim& claim, std::span<const Violations> points);

}  // namespace skybid::claims
