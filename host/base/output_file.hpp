#pragma once

#include <atomic>
#include <string>
#include <string_view>

namespace skybid {

/// A file that appears whole or not at all: it is written under another name, and renamed by `commit`.
class OutputFile {
  public:
    explicit OutputFile(std::string path);
    ~OutputFile();
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    void write(std::string_view bytes);
    void commit();

    /// For a process that ends without its destructors; any thread may call it.
    void abandon() const;

  private:
    void flush();

    std::string path_;
    std::string draft_path_;
    int descriptor_;
    std::string buffer_;
    std::atomic<bool> committed_ = false;
};

void write_file(const std::string& path, std::string_view bytes);

/// Writes all the bytes, or throws with the path and the cause.
void write_fully(int descriptor, std::string_view bytes, const std::string& path);

/// Throws "cannot <action> <path>: <what errno says>".
[[noreturn]] void fail_on_file(std::string_view action, const std::string& path);

/// With its parents. A path that cannot be a folder is bad input.
void make_folder(const std::string& path);

}  // namespace skybid
