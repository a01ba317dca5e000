#pragma once

#include <bit>
#include <cstring>
#include <string>
#include <string_view>

#include "host/base/error.hpp"
#include "kernels/core/portable.hpp"

namespace skybid {

static_assert(std::endian::native == std::endian::little, "checkpoints and messages are little-endian");

/// Packs values for a checkpoint or a message. A type that owns memory lists its parts in a static
/// `fields(self, archive)`, which serves reading too. Any other type must be free of padding.
class ByteWriter {
  public:
    template <class... Values>
    void operator()(const Values&... values) {
        (put(values), ...);
    }

    [[nodiscard]] std::string take() { return std::move(bytes_); }

  private:
    void append(const void* data, std::size_t size) {
        if (size > 0) {
            bytes_.append(static_cast<const char*>(data), size);
        }
    }

    template <class T>
    void put(const T& value) {
        if constexpr (std::is_trivially_copyable_v<T>) {
            append(&value, sizeof value);
        } else if constexpr (requires { T::fields(value, *this); }) {
            T::fields(value, *this);
        } else {
            put(static_cast<u64>(value.size()));
            if constexpr (std::is_trivially_copyable_v<typename T::value_type>) {
                append(value.data(), value.size() * sizeof(typename T::value_type));
            } else {
                for (const auto& item : value) {
                    put(item);
                }
            }
        }
    }

    std::string bytes_;
};

class ByteReader {
  public:
    explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

    template <class... Values>
    void operator()(Values&... values) {
        (get(values), ...);
    }

  private:
    void require(u64 count, std::size_t each) const {
        if (count > rest_.size() / each) {
            reject("it ends too soon");
        }
    }

    void extract(void* data, std::size_t size) {
        require(size, 1);
        if (size > 0) {
            std::memcpy(data, rest_.data(), size);
        }
        rest_.remove_prefix(size);
    }

    template <class T>
    void get(T& value) {
        if constexpr (std::is_trivially_copyable_v<T>) {
            extract(&value, sizeof value);
        } else if constexpr (requires { T::fields(value, *this); }) {
            T::fields(value, *this);
        } else {
            using Item = typename T::value_type;
            u64 count = 0;
            get(count);
            value.clear();
            if constexpr (std::is_trivially_copyable_v<Item>) {
                require(count, sizeof(Item));
                value.resize(count);
                extract(value.data(), count * sizeof(Item));
            } else {
                for (u64 i = 0; i < count; ++i) {
                    get(value.emplace_back());
                }
            }
        }
    }

    std::string_view rest_;
};

template <class... Values>
std::string pack(const Values&... values) {
    ByteWriter writer;
    writer(values...);
    return writer.take();
}

template <class... Values>
void unpack(std::string_view bytes, Values&... values) {
    ByteReader reader(bytes);
    reader(values...);
}

}  // namespace skybid
