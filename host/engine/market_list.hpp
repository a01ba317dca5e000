#pragma once

#include <string>
#include <vector>

namespace skybid {

/// Something of which a market has several, told so that some can be dropped from a market file and leave a valid one.
/// A path is keys between slashes, with * for each item of a list.
struct MarketList {
    struct Companion {
        std::string path;
        int offset = 0;  ///< Of the item that belongs to the first.
    };

    std::string path;                     ///< Of the list, or of a number that only counts them.
    std::vector<Companion> companions{};  ///< Lists that have an item for each.
    std::vector<std::string>
        mentions{};  ///< Numbers that name one. The item at the last * goes with the one that it names.
};

}  // namespace skybid
