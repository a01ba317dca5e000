#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <vector>

namespace skybid {

/// Cuts one stream's buffers from a few large slabs, since freeing CUDA's memory may wait for the whole device.
class Arena {
  public:
    static constexpr std::size_t alignment = 256;

    struct Source {
        std::function<char*(std::size_t bytes)> allocate;  ///< Null if there is no room.
        std::function<void(char*)> free;
    };

    explicit Arena(Source source) : source_(std::move(source)) {}
    ~Arena();
    Arena(const Arena&) = delete;
    Arena& operator=(const Arena&) = delete;

    /// Null if there is no room.
    [[nodiscard]] char* take(std::size_t bytes);
    void give_back(char* start, std::size_t bytes);

  private:
    struct Slab {
        char* start;
        std::size_t bytes;
        std::map<char*, std::size_t> gaps;
    };

    [[nodiscard]] char* take_from_gaps(std::size_t bytes);
    void free_unused_slabs();
    void add_slab(std::size_t least_bytes);

    Source source_;
    std::vector<Slab> slabs_;
};

}  // namespace skybid
