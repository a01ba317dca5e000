#include "tests/support/sandbox.hpp"

#include <gtest/gtest.h>
#include <sys/wait.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "host/base/error.hpp"
#include "host/base/text.hpp"
#include "kernels/core/device.hpp"

namespace skybid::test {

namespace fs = std::filesystem;

Sandbox::Sandbox() : folder_(fs::temp_directory_path() / "skybid test é XXXXXX") {
    if (mkdtemp(folder_.data()) == nullptr) {
        fail("cannot make {}", folder_);
    }
}

Sandbox::~Sandbox() {
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
}

Finished Sandbox::shell(const std::string& command) const {
    const std::string programs =
        fs::path(SKYBID_PROGRAM).parent_path().string() + ":" + fs::path(SKYBID_EXAMPLE).parent_path().string();
    const std::string line = fmt::format("cd {} && PATH={}:\"$PATH\" bash -o pipefail -c {} >.out 2>.err </dev/null",
                                         shell_word(folder_), shell_word(programs), shell_word(command));
    const int status = std::system(line.c_str());
    return {WEXITSTATUS(status), read(".out"), read(".err")};
}

std::string Sandbox::must(const std::string& command) const {
    const Finished finished = shell(command);
    EXPECT_EQ(finished.status, 0) << command << "\n" << finished.err;
    return finished.out;
}

Finished Sandbox::interrupt(const std::string& command, double after_s) const {
    return shell(fmt::format(
        "rm -f said; timeout -s KILL 100 {} 2>said & until grep -qs point said || ! kill -0 $!; do sleep 0.02; done; "
        "sleep {}; kill -INT $!; wait $!; status=$?; cat said >&2; exit $status",
        command, after_s));
}

std::string Sandbox::tables(const std::string& command) const {
    must(command + " --out fresh --overwrite --quiet");
    return tables_in("fresh");
}

std::string Sandbox::tables_in(const std::string& folder) const {
    std::string all;
    for (const char* name : table_files) {
        all += read(folder + "/" + name);
    }
    EXPECT_FALSE(all.empty()) << folder;
    return all;
}

std::string Sandbox::read(const std::string& name) const {
    std::ifstream file(name.starts_with('/') ? name : path(name), std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
}

bool Sandbox::has(const std::string& name) const { return fs::exists(path(name)); }

void Sandbox::write(const std::string& name, const std::string& bytes) const {
    fs::create_directories(fs::path(path(name)).parent_path());
    std::ofstream(path(name), std::ios::binary) << bytes;
}

std::string source_path(const std::string& name) { return SKYBID_SOURCE "/" + name; }

std::vector<std::string> source_files(const std::string& folder) {
    std::vector<std::string> paths;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(source_path(folder))) {
        if (entry.is_regular_file()) {
            paths.push_back(entry.path());
        }
    }
    std::sort(paths.begin(), paths.end());
    return paths;
}

std::string mpirun(int ranks) {
    return fmt::format("mpirun --allow-run-as-root --oversubscribe --bind-to none --mca btl self,vader -n {} ", ranks);
}

std::string why_no_gpu() {
    const GpuSurvey survey = survey_gpus();
    std::string reason = survey.gpus.empty() ? survey.problem : survey.gpus[0].problem;
    EXPECT_TRUE(reason.empty() || std::getenv("SKYBID_REQUIRE_GPU") == nullptr) << reason;
    return reason;
}

}  // namespace skybid::test
