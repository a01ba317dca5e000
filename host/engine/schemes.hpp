#pragma once

#include <any>
#include <string>
#include <vector>

#include "host/engine/session.hpp"

namespace skybid {

/// The type of its function tells which model it is for: one that a public header names, or a `ForeignScheme`.
struct UserScheme {
    SchemeInfo info;
    std::any function;
};

using UserSchemes = std::vector<UserScheme>;

/// Refuses a name that could not be part of options, columns and file names.
void check_scheme_name(const std::string& name);

/// A line of a model's scheme table. `Rule` tells the model how to run it. A user's scheme opens sessions instead, in
/// which it sees a `Market` and gives a `Decision`.
template <class RuleType, class MarketType = std::monostate, class DecisionType = std::monostate>
struct SchemeEntryOf {
    using Rule = RuleType;
    using Market = MarketType;
    using Decision = DecisionType;
    using OwnSession = Session<Market, Decision>;
    using Opener = std::function<std::unique_ptr<OwnSession>(const SchemeInfo&, Seats)>;

    SchemeInfo info;
    Rule rule{};
    Opener opener{};

    [[nodiscard]] bool is_users() const { return info.origin == Origin::user; }

    [[nodiscard]] std::unique_ptr<OwnSession> open(Seats seats) const {
        SKYBID_EXPECT(is_users() && !seats.trials.empty());
        return opener(info, std::move(seats));
    }

    /// `flaw` says what makes an outcome infeasible, and is empty for a feasible one.
    void require_feasible(const std::string& flaw) const {
        if (!flaw.empty()) {
            throw Infeasible(info, flaw);
        }
    }
};

}  // namespace skybid
