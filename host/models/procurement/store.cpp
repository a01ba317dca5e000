#include "host/models/procurement/store.hpp"

#include "kernels/core/launch.hpp"

namespace skybid::procurement {

Store::Store(const Context& context, const Sizes& sizes, Stream& stream, int capacity)
    : Arrays(stream, {{sizes.uavs, sizes.slots, sizes.task_capacity}, sizes.has_bids}, capacity),
      parameters_(context.parameters),
      traced_(stream, capacity, context.data ? i64{sizes.slots} * sizes.task_capacity : 0) {
    if (context.data) {
        trace_.emplace(context.data, parameters_);
    }
}

void Store::draw(BatchRandom random, int count) {
    if (trace_) {
        for (int index = 0; index < count; ++index) {
            trace_->fill(random[index], {traced_.host(index), traced_.host(index + 1)});
        }
        traced_.upload(count);
    }
    const Markets& markets = for_kernels();
    launch(stream(), count,
           DrawMarkets{markets, random, parameters_.laws, parameters_.slot_s, trace_ ? traced_.data() : nullptr});
}

}  // namespace skybid::procurement
