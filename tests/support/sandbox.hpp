#pragma once

#include <array>
#include <string>
#include <vector>

namespace skybid::test {

inline constexpr std::array table_files{"summary.csv", "comparisons.csv", "series.csv", "trials.csv", "audit.csv"};

struct Finished {
    int status;
    std::string out;
    std::string err;
};

/// A temporary folder in which commands run as a user would type them, with `skybid` on the PATH.
class Sandbox {
  public:
    Sandbox();
    ~Sandbox();
    Sandbox(const Sandbox&) = delete;
    Sandbox& operator=(const Sandbox&) = delete;

    [[nodiscard]] Finished shell(const std::string& command) const;

    /// Fails the test unless the command succeeds. Returns its standard output.
    std::string must(const std::string& command) const;

    /// Runs it into a fresh folder, and returns all the CSV files as one text.
    [[nodiscard]] std::string tables(const std::string& command) const;
    [[nodiscard]] std::string tables_in(const std::string& folder) const;

    /// Starts a command, and sends it SIGINT a moment after it has said what it will do. It must then end.
    [[nodiscard]] Finished interrupt(const std::string& command, double after_s = 0.3) const;

    [[nodiscard]] std::string path(const std::string& name) const { return folder_ + "/" + name; }
    [[nodiscard]] std::string read(const std::string& name) const;
    [[nodiscard]] bool has(const std::string& name) const;
    void write(const std::string& name, const std::string& bytes) const;

  private:
    std::string folder_;
};

/// A path within the checkout.
[[nodiscard]] std::string source_path(const std::string& name);

/// The files of one of its folders, sorted.
[[nodiscard]] std::vector<std::string> source_files(const std::string& folder);

/// Starts a command on so many ranks of this machine.
[[nodiscard]] std::string mpirun(int ranks);

/// Empty if a GPU can be used. With SKYBID_REQUIRE_GPU set, having none fails the test.
[[nodiscard]] std::string why_no_gpu();

}  // namespace skybid::test
