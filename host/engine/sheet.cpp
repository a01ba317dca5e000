#include "host/engine/sheet.hpp"

#include <algorithm>

#include "kernels/core/launch.hpp"

namespace skybid {

Sheet::Sheet(Stream& device, Stream& host, Matching matching, Rows rows, int capacity)
    : stream_(matching == Matching::device ? device : host),
      host_(host),
      capacity_(capacity),
      values_(stream_, capacity, rows.width),
      rows_{rows.columns, rows.width, values_.data()} {
    SKYBID_EXPECT(matching != Matching::automatic && &device != &host && !host.device().is_gpu());
}

void Sheet::clear(int count) {
    SKYBID_EXPECT(count <= capacity_);
    count_ = count;
    host_values_.clear();
    launch(stream_, count, ClearRows{rows_});
}

Rows Sheet::open_for_host() {
    if (!is_on_device()) {
        return rows_;
    }
    host_values_.resize(i64{count_} * rows_.width, undefined);
    return {rows_.columns, rows_.width, host_values_.data()};
}

/// Only what is defined is sent, since the host seldom measures more than a small part of a row.
void Sheet::gather() {
    const i64 count = std::count_if(host_values_.begin(), host_values_.end(), is_defined);
    if (count == 0) {
        return;
    }
    if (count > patch_room_) {
        patch_room_ = round_up<i64>(count + count / 4, PatchRows::per_item);
        patch_.emplace(stream_, patch_room_ / PatchRows::per_item, PatchRows::per_item);
    }
    const Buffer<PatchRows::Entry>& patch = *patch_;  // NOLINT(*-optional-access): it has room
    PatchRows::Entry* entry = patch.host();
    for (i64 place = 0; place < std::ssize(host_values_); ++place) {
        if (is_defined(host_values_[place])) {
            *entry++ = {place, host_values_[place]};
        }
    }
    const auto items = static_cast<int>(divide_up<i64>(count, PatchRows::per_item));
    patch.upload(items);
    launch(stream_, items, PatchRows{rows_, patch.data(), count});
    stream_.wait();  // The next batch writes to the same memory.
}

}  // namespace skybid
