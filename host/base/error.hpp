#pragma once

#include <fmt/core.h>

#include <stdexcept>

#include "kernels/core/stop_flag.hpp"

namespace skybid {

/// Bad usage or input, found before work starts. Any other exception is a failure at run time.
class InputError : public std::runtime_error {
  public:
    using std::runtime_error::runtime_error;
};

template <class... Values>
[[noreturn]] void reject(fmt::format_string<Values...> message, Values&&... values) {
    throw InputError(fmt::format(message, std::forward<Values>(values)...));
}

template <class... Values>
[[noreturn]] void fail(fmt::format_string<Values...> message, Values&&... values) {
    throw std::runtime_error(fmt::format(message, std::forward<Values>(values)...));
}

}  // namespace skybid
