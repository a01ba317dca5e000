#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "host/base/numbers.hpp"
#include "host/base/text.hpp"

namespace skybid {

/// A violation in words, and as a table of what those involved get either way.
struct Explanation {
    std::string note;
    std::vector<Names> outcomes{};  ///< The heading first.
};

/// How one scheme fares against one property in one market.
struct Finding {
    bool tested = false;
    bool explained = false;
    int cases = 0;
    int violations = 0;
    double worst = 0;
    std::string note;  ///< The worst violation in plain words, if explanations were asked for.
    std::vector<Names> outcomes;

    /// Counts one case. `describe` gives a note or an `Explanation`, and is called only for one that will be kept.
    template <class Describe>
    void check(bool violated, double size, Describe describe) {
        ++cases;
        if (violated && (violations++ == 0 || size > worst)) {
            worst = size;
            if (explained) {
                Explanation given{describe()};
                note = std::move(given.note);
                outcomes = std::move(given.outcomes);
            }
        }
    }

    /// `flaw` says what makes an outcome infeasible, and is empty for a feasible one.
    void check_flaw(const std::string& flaw) {
        check(!flaw.empty(), 1, [&] { return flaw + "."; });
    }

    /// For a quantity that violates once it is above `slack`.
    template <class Describe>
    void at_most(double excess, double slack, Describe describe) {
        check(!(excess <= slack), is_defined(excess) ? excess : 0, describe);
    }
};

enum class Notes { skipped, written };

/// The audit of one market. A property that a model never asks for does not apply to that scheme.
class Findings {
  public:
    /// As statistics see a finding.
    enum Column { violated, worst, cases, violations, columns };

    /// With `only`, a model may skip the work of the other properties.
    Findings(int schemes, int properties, Notes notes, int only = none)
        : properties_(properties),
          only_(only),
          notes_(notes),
          findings_(static_cast<std::size_t>(schemes) * properties) {}

    /// `property` is a model's enumeration of its declared properties.
    template <class Property>
    Finding& test(int slot, Property property) {
        SKYBID_EXPECT(static_cast<int>(property) < properties_ && slot * properties_ < count_of(findings_));
        Finding& finding = findings_[slot * properties_ + static_cast<int>(property)];
        finding.tested = true;
        finding.explained = notes_ == Notes::written;
        return finding;
    }

    template <class... Properties>
    [[nodiscard]] bool wants_any(Properties... properties) const {
        return only_ == none || ((static_cast<int>(properties) == only_) || ...);
    }

    /// For a scheme that could not finish this market.
    void discard(int slot) { std::fill_n(row(findings_.data(), slot, properties_), properties_, Finding()); }

    [[nodiscard]] const Finding& at(int slot, int property) const { return findings_[slot * properties_ + property]; }

    /// Moves the findings into a row of undefined numbers, and is ready for the next market.
    void flush(double* out) {
        for (Finding& finding : findings_) {
            if (finding.tested) {
                out[violated] = finding.violations > 0 ? 1 : 0;
                out[worst] = finding.violations > 0 ? finding.worst : undefined;
                out[cases] = finding.cases;
                out[violations] = finding.violations;
            }
            finding = {};
            out += columns;
        }
    }

  private:
    int properties_;
    int only_;
    Notes notes_;
    std::vector<Finding> findings_;
};

}  // namespace skybid
