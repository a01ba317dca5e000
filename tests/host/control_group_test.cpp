#include "host/base/control_group.hpp"

#include <gtest/gtest.h>

#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

/// A folder stands in for /proc and the hierarchy.
class ControlGroups : public testing::Test {
  protected:
    void put(const std::string& file, const std::string& text) const {
        box.must("mkdir -p $(dirname " + file + ")");
        box.write(file, text + "\n");
    }

    [[nodiscard]] GroupLimits limits() const { return read_group_limits(box.path("")); }

    Sandbox box;
};

TEST_F(ControlGroups, AJobsLimitsAreTheTightestAboveItsTask) {
    put("proc/self/mountinfo", "35 24 0:30 / /sys/fs/cgroup rw,nosuid shared:9 - cgroup2 cgroup2 rw,nsdelegate");
    put("proc/self/cgroup", "0::/slurm/job_7/step_0");
    put("sys/fs/cgroup/slurm/memory.max", "9000000000");
    put("sys/fs/cgroup/slurm/job_7/memory.max", "4000000000");
    put("sys/fs/cgroup/slurm/job_7/cpu.max", "max 100000");
    put("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max");
    put("sys/fs/cgroup/slurm/job_8/memory.max", "1000");
    EXPECT_EQ(limits().memory_bytes, 4e9);
    EXPECT_EQ(limits().cores, infinity);
    put("sys/fs/cgroup/slurm/cpu.max", "250000 100000");
    EXPECT_EQ(limits().cores, 2.5);
}

TEST_F(ControlGroups, EachControllerOfVersionOneHasItsOwnHierarchy) {
    put("proc/self/mountinfo",
        "37 36 0:33 /docker/a /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
        "40 36 0:36 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory");
    put("proc/self/cgroup", "4:memory:/slurm/job_7\n3:cpuset:/other\n2:cpu,cpuacct:/docker/a");
    put("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712");
    put("sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes", "2000000000");
    put("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000");
    put("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1");
    EXPECT_EQ(limits().memory_bytes, 2e9);
    EXPECT_EQ(limits().cores, infinity);
    put("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000");
    EXPECT_EQ(limits().cores, 0.5);
}

TEST_F(ControlGroups, WithoutAnyThereIsNoLimit) {
    EXPECT_EQ(limits().memory_bytes, infinity);
    EXPECT_EQ(limits().cores, infinity);
}

}  // namespace
}  // namespace skybid::test
