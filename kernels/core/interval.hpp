#pragma once

namespace skybid {

/// Both ends belong to it.
template <class T>
struct Interval {
    T low;
    T high;
};

}  // namespace skybid
