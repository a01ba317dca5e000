#pragma once

#include <nanobind/nanobind.h>

namespace skybid::python {

/// Adds the class `Episodes`, on which `skybid.gym` builds.
void bind_episodes(nanobind::module_& module);

}  // namespace skybid::python
