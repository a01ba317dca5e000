#pragma once

#include <vector>

#include "kernels/core/scratch.hpp"

namespace skybid {

/// Scratch for kernels' code that the host calls directly, on one problem at a time.
class HostScratch {
  public:
    /// Builds a T(scratch, arguments...), which is valid until the next call.
    template <class T, class... Arguments>
    T lay_out(const Arguments&... arguments) {
        Scratch sizes;
        static_cast<void>(T(sizes, arguments...));
        memory_.resize(max(memory_.size(), sizes.used()));
        Scratch room(memory_.data());
        return T(room, arguments...);
    }

  private:
    std::vector<std::byte> memory_;
};

}  // namespace skybid
