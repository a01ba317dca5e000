#pragma once

#include "kernels/core/portable.hpp"

namespace skybid {

/// Shell's sort, for one lane's list: on a short one it is an insertion sort, and it needs no stack.
template <class T, class Precedes>
SKYBID_HD void sort_on_lane(T* items, int count, Precedes precedes) {
    int gap = 1;
    while (9 * gap < count) {
        gap = 3 * gap + 1;
    }
    for (; gap > 0; gap /= 3) {
        for (int next = gap; next < count; ++next) {
            const T item = items[next];
            int place = next;
            for (; place >= gap && precedes(item, items[place - gap]); place -= gap) {
                items[place] = items[place - gap];
            }
            items[place] = item;
        }
    }
}

/// Takes an item out of a list, and keeps the order of the rest.
template <class T>
SKYBID_HD void close_gap(T* items, int count, int place) {
    for (; place + 1 < count; ++place) {
        items[place] = items[place + 1];
    }
}

}  // namespace skybid
