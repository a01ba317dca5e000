#pragma once

#include <functional>
#include <span>

#include "host/claims/claim.hpp"
#include "host/stats/moments.hpp"

namespace skybid::claims {

/// One metric of one scheme at a point of the claim's sweep, by trial.
using TrialValues = std::function<std::span<const double>(int point, int scheme, int metric)>;

/// One mean that a claim bounds.
struct Check {
    enum class Role {
        bound,  ///< It must lie within the band.
        sign,   ///< A lead, which must be above 0.
        size,   ///< The stated size of the lead before it.
    };

    Moments moments;
    Interval<double> band;
    Role role;
    double scale;  ///< Of what is compared.
    std::string where;
};

/// Lists what a claim asserts.
[[nodiscard]] std::vector<Check> list_checks(const Claim& claim, const TrialValues& values);

}  // namespace skybid::claims
