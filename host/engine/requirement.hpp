#pragma once

#include "host/base/text.hpp"

namespace skybid {

/// What some parameters need to have any effect. A user who sets one of them without it is warned.
struct Requirement {
    enum class Kind { value, other_value, scheme, no_data, drawn_market };

    Names parameters;
    Kind kind;
    std::string key{};  ///< Another parameter,
    Names values{};     ///< and its value as tables show it; or the schemes, of which one must run.
};

using Requirements = std::vector<Requirement>;

inline Requirement only_with(std::string key, std::string value, Names parameters) {
    return {std::move(parameters), Requirement::Kind::value, std::move(key), {std::move(value)}};
}

inline Requirement not_with(std::string key, std::string value, Names parameters) {
    return {std::move(parameters), Requirement::Kind::other_value, std::move(key), {std::move(value)}};
}

inline Requirement only_under(Names schemes, Names parameters) {
    return {std::move(parameters), Requirement::Kind::scheme, "", std::move(schemes)};
}

inline Requirement not_with_data(Names parameters) { return {std::move(parameters), Requirement::Kind::no_data}; }

inline Requirement only_for_drawing(Names parameters) {
    return {std::move(parameters), Requirement::Kind::drawn_market};
}

}  // namespace skybid
