#pragma once

#include <gtest/gtest.h>

#include <cstdlib>

#include "tests/support/sandbox.hpp"

namespace skybid::test {

class Gpu : public testing::Test {
  protected:
    void SetUp() override {
        if (const std::string reason = why_no_gpu(); !reason.empty()) {
            GTEST_SKIP() << reason;
        }
    }

    /// As on the CPU, wherever the matching is done.
    void expect_same_bytes(const std::string& arguments, const std::string& environment = "",
                           const std::string& gpu_options = "", const std::string& program = "skybid") const {
        const std::string command = program + " " + arguments;
        const std::string expected = box.tables(command + " --backend cpu");
        for (const char* matching : {"host", "device"}) {
            EXPECT_EQ(
                box.tables(environment + " " + command + " --backend cuda --matching " + matching + " " + gpu_options),
                expected)
                << arguments << ", matched on the " << matching;
        }
    }

    Sandbox box;
};

/// These shape the emulator's devices, and so cannot run on real ones.
class GpuEmulated : public Gpu {
  protected:
    void SetUp() override {
        Gpu::SetUp();
        if (!IsSkipped() && box.must("PTX_EMULATOR_DEVICES=7 skybid devices").find("GPU 6") == std::string::npos) {
            EXPECT_EQ(std::getenv("SKYBID_REQUIRE_GPU"), nullptr);
            GTEST_SKIP() << "the GPU is a real one";
        }
    }

    const std::string small_ = "run double_auction --set uavs=4 --set servers=4 --trials 3000";
};

}  // namespace skybid::test
