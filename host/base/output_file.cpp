#include "host/base/output_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <filesystem>

#include "host/base/error.hpp"

namespace skybid {

void fail_on_file(std::string_view action, const std::string& path) {
    fail("cannot {} {}: {}", action, path, std::generic_category().message(errno));
}

void write_fully(int descriptor, std::string_view bytes, const std::string& path) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) {
            fail_on_file("write", path);
        }
        bytes.remove_prefix(written < 0 ? 0 : written);
    }
}

OutputFile::OutputFile(std::string path)
    : path_(std::move(path)),
      draft_path_(path_ + ".part"),
      descriptor_(open(draft_path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666)) {
    if (descriptor_ < 0) {
        fail_on_file("create", path_);
    }
}

OutputFile::~OutputFile() {
    close(descriptor_);
    abandon();
}

void OutputFile::abandon() const {
    if (!committed_) {
        unlink(draft_path_.c_str());
    }
}

void OutputFile::write(std::string_view bytes) {
    constexpr std::size_t buffer_bytes = 1 << 16;
    if (buffer_.size() + bytes.size() < buffer_bytes) {
        buffer_ += bytes;
        return;
    }
    flush();
    write_fully(descriptor_, bytes, path_);
}

void OutputFile::flush() {
    write_fully(descriptor_, buffer_, path_);
    buffer_.clear();
}

void OutputFile::commit() {
    flush();
    // Without the sync, a power cut could leave the new name on an empty file.
    if (fsync(descriptor_) != 0 || rename(draft_path_.c_str(), path_.c_str()) != 0) {
        fail_on_file("write", path_);
    }
    committed_ = true;
}

void write_file(const std::string& path, std::string_view bytes) {
    OutputFile file(path);
    file.write(bytes);
    file.commit();
}

void make_folder(const std::string& path) {
    std::error_code error;
    std::filesystem::create_directories(path, error);
    if (!error && access(path.c_str(), W_OK) != 0) {
        error.assign(errno, std::generic_category());
    }
    if (error) {
        reject("cannot use {} as a folder for results: {}; name another", path, error.message());
    }
}

}  // namespace skybid
