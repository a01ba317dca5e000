#pragma once

#include "host/engine/model.hpp"

namespace skybid {

/// A scheme of a model, and how to run it.
template <class Rule>
struct Declared {
    SchemeInfo info;
    Rule rule;
};

/// A model's own schemes, followed by the user's.
template <class... Lists>
std::vector<SchemeInfo> scheme_infos(const Lists&... lists) {
    std::vector<SchemeInfo> infos;
    const auto add = [&](const auto& list) {
        for (const auto& scheme : list) {
            if (const int known = find_name(names_of(infos), scheme.info.name); known != none) {
                if (infos[known].since == Since::first_release) {
                    reject("the scheme name {} is taken; register yours under another", scheme.info.name);
                }
                // The user's program may be older than our scheme, and must keep working.
                infos[known].name = "skybid_" + scheme.info.name;
            }
            infos.push_back(scheme.info);
        }
    };
    (add(lists), ...);
    return infos;
}

/// Null if the scheme at this place in that list is one of the model's own.
template <class Rule, class Scheme>
const Declared<Scheme>* find_user_scheme(const std::vector<Declared<Rule>>& own,
                                         const std::vector<Declared<Scheme>>& users, int scheme) {
    return scheme < count_of(own) ? nullptr : &users[scheme - own.size()];
}

/// Whether it is the model's own scheme of this name.
template <class Rule>
bool is_named(const std::vector<Declared<Rule>>& own, int scheme, std::string_view name) {
    return scheme < count_of(own) && own[scheme].info.name == name;
}

/// A user's scheme threw, or decided something infeasible. The engine adds which trial it was.
class SchemeError : public std::runtime_error {
  public:
    SchemeError(const SchemeInfo& scheme, std::string_view what)
        : std::runtime_error(fmt::format("the scheme {} {}", scheme.name, what)) {}

    int index_in_batch = none;  ///< Set by a model that works on all of a batch's trials at once.
};

/// An error in a run, and a finding in an audit.
class Infeasible : public SchemeError {
  public:
    Infeasible(const SchemeInfo& scheme, std::string what)
        : SchemeError(scheme, "decided something infeasible: " + what), flaw(std::move(what)) {}

    std::string flaw;
};

template <class Rule, class Market>
auto call_user_scheme(const Declared<Rule>& scheme, const Market& market) {
    try {
        return scheme.rule(market);
    } catch (const std::exception& error) {
        throw SchemeError(scheme.info, fmt::format("threw: {}", error.what()));
    } catch (...) {
        throw SchemeError(scheme.info, "threw something that is no std::exception");
    }
}

/// `flaw` says what makes an outcome infeasible, and is empty for a feasible one.
inline void require_feasible(const SchemeInfo& scheme, const std::string& flaw) {
    if (!flaw.empty()) {
        throw Infeasible(scheme, flaw);
    }
}

}  // namespace skybid
