#include "kernels/core/launch_packs.hpp"

namespace skybid::detail {

std::vector<PackSpan> cut_into_packs(std::span<const ValueCount> kinds, int width) {
    std::vector<PackSpan> packs;
    int family_start = 0;
    int end = 0;
    for (std::size_t i = 0; i < kinds.size(); ++i) {
        end += static_cast<int>(kinds[i].count);
        if (i + 1 < kinds.size() && PackKind(kinds[i + 1].value).family() == PackKind(kinds[i].value).family()) {
            continue;
        }
        for (int pack_end = end; pack_end > family_start; pack_end -= width) {
            const int size = min(width, pack_end - family_start);
            packs.push_back({pack_end - size, size});
        }
        family_start = end;
    }
    return packs;
}

}  // namespace skybid::detail
