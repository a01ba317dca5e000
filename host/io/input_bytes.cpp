#include "host/io/input_bytes.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <system_error>
#include <utility>

#include "host/base/error.hpp"
#include "host/base/memory_limit.hpp"
#include "host/io/shipped.hpp"

namespace skybid {
namespace {

constexpr std::size_t piece_bytes = 1 << 18;

[[noreturn]] void reject_unreadable(const std::string& path) {
    reject("cannot read {}: {}", path, std::generic_category().message(errno));
}

void check_limit(const std::string& path, const char* verb, u64 bytes, u64 limit) {
    if (bytes > limit) {
        reject("{} {} more than {}, the limit for this kind of file", path, verb,
               limit >= max_data_bytes ? fmt::format("{} GB", limit >> 30U) : fmt::format("{} MB", limit >> 20U));
    }
}

}  // namespace

/// The bytes as stored. What cannot be read twice, such as a pipe, is held in memory.
class InputBytes::Stored {
  public:
    Stored(const std::string& path, const std::string* held, u64 limit) : path_(path) {
        if (held != nullptr) {
            size = held->size();
            check_limit(path, "holds", size, limit);
            held_ = *held;
            return;
        }
        for (const ShippedFile& file : shipped_files()) {
            if (path.starts_with(shipped_prefix) && path.substr(shipped_prefix.size()) == file.name) {
                held_ = file.text;
                size = held_.size();
                return;
            }
        }
        file_.number = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
        struct stat status {};
        if (file_.number < 0 || fstat(file_.number, &status) != 0) {
            reject_unreadable(path);
        }
        size = status.st_size;
        if (!S_ISREG(status.st_mode)) {
            hold_all(limit);
        }
        check_limit(path, "holds", size, limit);
    }

    std::string_view next() {
        if (file_.number < 0) {
            const std::string_view piece = std::string_view(held_).substr(offset, piece_bytes);
            offset += piece.size();
            return piece;
        }
        const std::string_view piece =
            filled(pread(file_.number, buffer_.data(), buffer_.size(), static_cast<off_t>(offset)));
        offset += piece.size();
        return piece;
    }

    u64 size = 0;
    u64 offset = 0;

  private:
    struct Descriptor {
        int number = -1;

        ~Descriptor() { close(number); }
    };

    [[nodiscard]] std::string_view filled(ssize_t count) const {
        if (count < 0) {
            reject_unreadable(path_);
        }
        return {buffer_.data(), static_cast<std::size_t>(count)};
    }

    void hold_all(u64 limit) {
        for (std::string_view piece; !(piece = filled(read(file_.number, buffer_.data(), buffer_.size()))).empty();) {
            check_limit(path_, "holds", held_.size() + piece.size(), limit);
            require_memory(3.0 * static_cast<double>(held_.size()), "reading " + path_);
            held_ += piece;
        }
        size = held_.size();
        close(std::exchange(file_.number, -1));
    }

    std::string path_;
    Descriptor file_;
    std::string held_;
    std::string buffer_ = std::string(piece_bytes, '\0');
};

class InputBytes::Inflater {
  public:
    Inflater() {
        constexpr int gzip_window = 16 + MAX_WBITS;
        if (inflateInit2(&stream_, gzip_window) != Z_OK) {
            throw std::bad_alloc();
        }
    }

    ~Inflater() { inflateEnd(&stream_); }
    Inflater(const Inflater&) = delete;
    Inflater& operator=(const Inflater&) = delete;

    std::string_view next(Stored& stored, const std::string& path) {
        stream_.next_out = reinterpret_cast<Bytef*>(buffer_.data());
        stream_.avail_out = piece_bytes;
        while (stream_.avail_out > 0) {
            if (stream_.avail_in == 0) {
                const std::span<const u8> piece = as_bytes(stored.next());
                stream_.next_in = piece.data();
                stream_.avail_in = static_cast<uInt>(piece.size());
            }
            if (between_members_ && stream_.avail_in == 0) {
                break;
            }
            const int status = inflate(&stream_, Z_NO_FLUSH);
            if (status != Z_OK && status != Z_STREAM_END) {
                reject("{} is a damaged gzip file: {}", path,
                       stream_.msg != nullptr ? stream_.msg : "it ends too soon");
            }
            between_members_ = status == Z_STREAM_END && inflateReset(&stream_) == Z_OK;
        }
        return {buffer_.data(), piece_bytes - stream_.avail_out};
    }

  private:
    z_stream stream_{};
    bool between_members_ = false;
    std::string buffer_ = std::string(piece_bytes, '\0');
};

InputBytes::InputBytes(InputName name, u64 limit)
    : path_(std::move(name.path)), stored_(std::make_unique<Stored>(path_, name.held, limit)), size_(stored_->size) {
    if (stored_->next().starts_with("\x1f\x8b")) {
        inflater_ = std::make_unique<Inflater>();
        rewind();
        while (!next().empty()) {
            check_limit(path_, "unpacks to", position_, limit);
        }
        size_ = position_;
    }
    rewind();
}

InputBytes::~InputBytes() = default;

std::string_view InputBytes::next() {
    const std::string_view piece = inflater_ ? inflater_->next(*stored_, path_) : stored_->next();
    position_ += piece.size();
    return piece;
}

void InputBytes::rewind() {
    position_ = stored_->offset = 0;
    if (inflater_) {
        inflater_ = std::make_unique<Inflater>();
    }
}

Digest InputBytes::hash() {
    Sha256 hash;
    rewind();
    for (std::string_view piece; !(piece = stored_->next()).empty();) {
        hash.add(piece);
    }
    rewind();
    return hash.finish();
}

std::string read_bytes(const std::string& path, u64 limit) {
    InputBytes input({path}, limit);
    require_memory(static_cast<double>(input.size()), "reading " + path);
    std::string bytes;
    bytes.reserve(input.size());
    for (std::string_view piece; !(piece = input.next()).empty();) {
        bytes += piece;
    }
    return bytes;
}

}  // namespace skybid
