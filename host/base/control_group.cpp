#include "host/base/control_group.hpp"

#include <filesystem>
#include <fstream>

#include "host/base/text.hpp"

namespace skybid {
namespace {

/// The number at a place in a file. "max", -1 and a missing file all mean that there is no limit.
double limit_in(const std::filesystem::path& file, int place = 0) {
    std::ifstream words(file);
    double value = 0;
    for (int i = 0; i <= place; ++i) {
        words >> value;
    }
    return words && value > 0 ? value : infinity;
}

void tighten(GroupLimits& limits, const std::filesystem::path& group) {
    for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
        limits.memory_bytes = min(limits.memory_bytes, limit_in(group / name));
    }
    for (const auto& [quota, period] :
         {std::pair(limit_in(group / "cpu.max"), limit_in(group / "cpu.max", 1)),
          std::pair(limit_in(group / "cpu.cfs_quota_us"), limit_in(group / "cpu.cfs_period_us"))}) {
        if (period < infinity) {
            limits.cores = min(limits.cores, quota / period);
        }
    }
}

/// This process's group in the hierarchy of a controller. Version 2 has one hierarchy, whose controller is "".
std::string own_group(const std::string& root, std::string_view controller) {
    std::ifstream file(root + "/proc/self/cgroup");
    for (std::string line; std::getline(file, line);) {
        const Names parts = split(line, ':');
        if (parts.size() >= 3 && (parts[1] == controller || find_name(split(parts[1], ','), controller) != none)) {
            return join({parts.begin() + 2, parts.end()}, ":");
        }
    }
    return "";
}

/// A container may mount only a part of a hierarchy: the group `top`.
void descend(GroupLimits& limits, std::filesystem::path folder, const std::string& top, const std::string& group) {
    tighten(limits, folder);
    for (const std::filesystem::path& step : std::filesystem::path(group).lexically_relative(top)) {
        if (step == "..") {
            return;
        }
        tighten(limits, folder /= step);
    }
}

}  // namespace

GroupLimits read_group_limits(const std::string& root) {
    GroupLimits limits;
    std::ifstream mounts(root + "/proc/self/mountinfo");
    for (std::string line; std::getline(mounts, line);) {
        // As proc(5) has it: the mounted part is word 3 and its place word 4; the last three are type, source and
        // options.
        const Names words = split(line, ' ');
        const std::string type = words.size() >= 10 ? words[words.size() - 3] : "";
        if (type == "cgroup2") {
            descend(limits, root + words[4], words[3], own_group(root, ""));
        }
        for (const char* controller : {"memory", "cpu"}) {
            if (type == "cgroup" && find_name(split(words.back(), ','), controller) != none) {
                descend(limits, root + words[4], words[3], own_group(root, controller));
            }
        }
    }
    return limits;
}

}  // namespace skybid
