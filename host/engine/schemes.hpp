#pragma once

#include <any>

#include "host/engine/model.hpp"

namespace skybid {

/// A user's scheme threw, or decided something infeasible. The engine adds which trial it was.
class SchemeError : public std::runtime_error {
  public:
    SchemeError(const SchemeInfo& scheme, std::string_view what)
        : std::runtime_error(fmt::format("the scheme {} {}", scheme.name, what)) {}

    int index_in_batch = none;
};

/// Runs work(), so that a user's scheme that fails in it is known by this community of its batch.
template <class Work>
void in_community(int index, Work work) {
    try {
        work();
    } catch (SchemeError& error) {
        error.index_in_batch = index;
        throw;
    }
}

/// An error in a run, and a finding in an audit.
class Infeasible : public SchemeError {
  public:
    Infeasible(const SchemeInfo& scheme, std::string what)
        : SchemeError(scheme, "decided something infeasible: " + what), flaw(std::move(what)) {}

    std::string flaw;
};

/// The type of its function, which one of the public headers names, tells which model it is for.
struct UserScheme {
    SchemeInfo info;
    std::any function;
};

using UserSchemes = std::vector<UserScheme>;

/// A line of a model's scheme table. `Rule` tells the model how to run it; a user's has a `function` instead.
template <class RuleType, class FunctionType>
struct SchemeEntryOf {
    using Rule = RuleType;
    using Function = FunctionType;

    SchemeInfo info;
    Rule rule{};
    Function function{};

    [[nodiscard]] bool is_users() const { return info.origin == Origin::user; }

    template <class Market>
    [[nodiscard]] auto call(const Market& market) const {
        SKYBID_EXPECT(is_users());
        try {
            return function(market);
        } catch (const std::exception& error) {
            throw SchemeError(info, fmt::format("threw: {}", error.what()));
        } catch (...) {
            throw SchemeError(info, "threw something that is no std::exception");
        }
    }

    /// `flaw` says what makes an outcome infeasible, and is empty for a feasible one.
    void require_feasible(const std::string& flaw) const {
        if (!flaw.empty()) {
            throw Infeasible(info, flaw);
        }
    }
};

/// A model's own schemes, followed by those of the user's that are for it.
template <class SchemeEntry>
std::vector<SchemeEntry> make_scheme_table(std::vector<SchemeEntry> table, const UserSchemes& user_schemes,
                                           typename SchemeEntry::Rule users_rule = {}) {
    for (const UserScheme& added : user_schemes) {
        const auto* function = std::any_cast<typename SchemeEntry::Function>(&added.function);
        if (function == nullptr) {
            continue;
        }
        for (SchemeEntry& known : table) {
            if (known.info.name == added.info.name && known.info.since == Since::first_release) {
                reject("the scheme name {} is taken; register yours under another", added.info.name);
            }
            // The user's program may be older than our scheme, and must keep working.
            if (known.info.name == added.info.name) {
                known.info.name.insert(0, "skybid_");
            }
        }
        table.push_back({added.info, users_rule, *function});
    }
    return table;
}

}  // namespace skybid
