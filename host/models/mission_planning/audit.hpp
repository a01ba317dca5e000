#pragma once

#include "host/models/mission_planning/schemes.hpp"

namespace skybid::mission_planning {

[[nodiscard]] std::vector<PropertyInfo> declared_properties();

/// The survey must have been opened with checking on.
void audit_scheme(Matcher& matcher, int scheme, Survey& survey, Findings& findings, int slot);

}  // namespace skybid::mission_planning
