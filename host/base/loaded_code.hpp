#pragma once

#include <link.h>

#include <string>
#include <vector>

namespace skybid {

/// The code of this process, as a command finds it. What is loaded while this lives is skybid's own doing (TBB, MPI and
/// CUDA all load more, by the launch), and is left out for later commands too.
class LoadedCode {
  public:
    LoadedCode();
    ~LoadedCode();
    LoadedCode(const LoadedCode&) = delete;
    LoadedCode& operator=(const LoadedCode&) = delete;

    [[nodiscard]] static std::string hash_executable();
    [[nodiscard]] std::string hash_libraries() const;

  private:
    std::vector<dl_phdr_info> found_;
};

}  // namespace skybid
