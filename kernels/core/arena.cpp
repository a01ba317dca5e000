#include "kernels/core/arena.hpp"

#include <algorithm>

#include "kernels/core/portable.hpp"

namespace skybid {
namespace {

std::size_t padded(std::size_t bytes) { return round_up(max<std::size_t>(bytes, 1), Arena::alignment); }

}  // namespace

Arena::~Arena() {
    for (const Slab& slab : slabs_) {
        source_.free(slab.start);
    }
}

char* Arena::take_from_gaps(std::size_t bytes) {
    for (Slab& slab : slabs_) {
        const auto gap =
            std::find_if(slab.gaps.begin(), slab.gaps.end(), [&](const auto& own) { return own.second >= bytes; });
        if (gap == slab.gaps.end()) {
            continue;
        }
        char* start = gap->first;
        if (gap->second > bytes) {
            slab.gaps.emplace(start + bytes, gap->second - bytes);
        }
        slab.gaps.erase(gap);
        return start;
    }
    return nullptr;
}

void Arena::free_unused_slabs() {
    std::erase_if(slabs_, [&](const Slab& slab) {
        const bool unused = !slab.gaps.empty() && slab.gaps.begin()->second == slab.bytes;
        if (unused) {
            source_.free(slab.start);
        }
        return unused;
    });
}

/// Slabs double, so that there are few, but not without end, so that little is wasted.
void Arena::add_slab(std::size_t least_bytes) {
    constexpr std::size_t smallest = 4 << 20;
    constexpr std::size_t largest = 256 << 20;
    std::size_t held = 0;
    for (const Slab& slab : slabs_) {
        held += slab.bytes;
    }
    for (const std::size_t bytes : {max(least_bytes, clamp(held, smallest, largest)), least_bytes}) {
        if (char* start = source_.allocate(bytes)) {
            slabs_.push_back({start, bytes, {{start, bytes}}});
            return;
        }
    }
}

char* Arena::take(std::size_t bytes) {
    if (char* start = take_from_gaps(padded(bytes))) {
        return start;
    }
    free_unused_slabs();
    add_slab(padded(bytes));
    return take_from_gaps(padded(bytes));
}

void Arena::give_back(char* start, std::size_t bytes) {
    const auto slab = std::find_if(slabs_.begin(), slabs_.end(), [&](const Slab& own) {
        return own.start <= start && start < own.start + own.bytes;
    });
    SKYBID_EXPECT(slab != slabs_.end());
    auto gap = slab->gaps.emplace(start, padded(bytes)).first;
    if (gap != slab->gaps.begin() && std::prev(gap)->first + std::prev(gap)->second == start) {
        --gap;
    }
    for (auto next = std::next(gap); next != slab->gaps.end() && gap->first + gap->second == next->first;) {
        gap->second += next->second;
        next = slab->gaps.erase(next);
    }
}

}  // namespace skybid
