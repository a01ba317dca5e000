#pragma once

#include "host/engine/model.hpp"
#include "kernels/core/device.hpp"

namespace skybid {

struct KernelVerdict {
    std::string kernel;
    bool same = true;
};

/// Runs a few trials of a model on a device and on the CPU's baseline code, and compares all their memory after each
/// launch. What follows a kernel that differs is not judged.
[[nodiscard]] std::vector<KernelVerdict> check_kernels(const Model& model, Device device);

}  // namespace skybid
