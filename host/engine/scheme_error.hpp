#pragma once

#include <exception>
#include <stdexcept>
#include <string>

#include "host/engine/model.hpp"

namespace skybid {

/// A user's scheme threw, or decided something that cannot be. The engine adds which trial it was.
class SchemeError : public std::runtime_error {
  public:
    SchemeError(const SchemeInfo& info, std::string_view what, std::exception_ptr its_cause = nullptr)
        : std::runtime_error(fmt::format("the scheme {} {}", info.name, what)),
          scheme(info.name),
          cause(std::move(its_cause)) {}

    std::string scheme;
    std::exception_ptr cause;  ///< The scheme's own exception, for a caller that can raise it again.
    int index_in_batch = none;
};

/// An error in a run, and a finding in an audit.
class Infeasible : public SchemeError {
  public:
    Infeasible(const SchemeInfo& info, std::string what)
        : SchemeError(info, "decided something infeasible: " + what), flaw(std::move(what)) {}

    std::string flaw;
};

/// A `SchemeError` whose trial is known. Its message ends in the commands that repeat it.
class TrialError : public std::runtime_error {
  public:
    TrialError(const std::string& message, SchemeError its_error, u64 its_trial, Node its_point)
        : std::runtime_error(message), error(std::move(its_error)), trial(its_trial), point(std::move(its_point)) {}

    SchemeError error;
    u64 trial;
    Node point;  ///< The swept parameters' values.
};

/// Runs work(), so that a user's scheme that fails in it is known by community_of(the index that it had so far).
template <class Work, class CommunityOf>
void in_communities(CommunityOf community_of, Work work) {
    try {
        work();
    } catch (SchemeError& error) {
        error.index_in_batch = community_of(error.index_in_batch);
        throw;
    }
}

/// The same for work on one community of a batch,
template <class Work>
void in_community(int index, Work work) {
    in_communities([=](int /*seat*/) { return index; }, work);
}

/// and on consecutive ones.
template <class Work>
void from_community(int first, Work work) {
    in_communities([=](int seat) { return first + seat; }, work);
}

}  // namespace skybid
