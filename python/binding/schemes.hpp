#pragma once

#include "host/engine/schemes.hpp"
#include "python/binding/relay.hpp"

namespace skybid::python {

/// For a `skybid.Scheme`. It can run for as long as that object and the relay live, and owns neither.
[[nodiscard]] UserScheme to_user_scheme(nb::handle scheme, Relay& relay);

}  // namespace skybid::python
