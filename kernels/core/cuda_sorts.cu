#include <thrust/copy.h>
#include <thrust/execution_policy.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/sequence.h>
#include <thrust/tabulate.h>

#include <bit>
#include <cub/device/device_partition.cuh>
#include <cub/device/device_radix_sort.cuh>
#include <cub/device/device_run_length_encode.cuh>
#include <cub/device/device_segmented_sort.cuh>

#include "kernels/core/cuda_stream.cuh"

namespace skybid {
namespace {

/// A value under the number of its list, so that one sort of all keeps the lists apart.
struct ListedValue {
    ValueLists lists;

    __device__ u64 operator()(int i) const {
        const int list = i / lists.length;
        return static_cast<u64>(list) << lists.value_bits | row(lists.values, list, lists.stride)[i % lists.length];
    }
};

struct CountOfRun {
    const u64* keys;
    const int* lengths;
    unsigned value_bits;

    __device__ ValueCount operator()(int run) const {
        return {static_cast<u32>(keys[run] & ((u64{1} << value_bits) - 1)), static_cast<u32>(lengths[run])};
    }
};

}  // namespace

template <class Run>
void CudaStream::run_cub(const char* call, Run run) {
    std::size_t bytes = 0;
    check(run(nullptr, bytes), call);
    check(run(borrow<char>(bytes).get(), bytes), call);
}

std::shared_ptr<u64> CudaStream::radix_sorted(const u64* keys, int count, int first_bit, int end_bit) {
    const std::shared_ptr<u64> sorted = borrow<u64>(count);
    run_cub("cub::DeviceRadixSort", [&](void* memory, std::size_t& bytes) {
        return cub::DeviceRadixSort::SortKeys(memory, bytes, keys, sorted.get(), count, first_bit, end_bit, handle());
    });
    return sorted;
}

std::shared_ptr<u64> CudaStream::flagged_first(const bool* flags, int count) {
    const std::shared_ptr<u64> order = borrow<u64>(count);
    const std::shared_ptr<int> flagged = borrow<int>(1);
    run_cub("cub::DevicePartition", [&](void* memory, std::size_t& bytes) {
        return cub::DevicePartition::Flagged(memory, bytes, thrust::counting_iterator<u64>(0), flags, order.get(),
                                             flagged.get(), count, handle());
    });
    return order;
}

void CudaStream::sort_segments(u64* keys, int length, int count) {
    const i64 total = static_cast<i64>(length) * count;
    if (total == 0) {
        return;
    }
    const auto on_stream = thrust::cuda::par_nosync.on(handle());
    if (count == 1) {
        // A segmented sort would give the whole list to one block.
        const std::shared_ptr<u64> sorted = radix_sorted(keys, length, 0, 64);
        thrust::copy(on_stream, sorted.get(), sorted.get() + length, keys);
        return;
    }
    const std::shared_ptr<u64> sorted = borrow<u64>(total);
    const std::shared_ptr<i64> offsets = borrow<i64>(count + 1);
    thrust::sequence(on_stream, offsets.get(), offsets.get() + count + 1, i64{0}, i64{length});
    run_cub("cub::DeviceSegmentedSort", [&](void* memory, std::size_t& bytes) {
        return cub::DeviceSegmentedSort::SortKeys(memory, bytes, keys, sorted.get(), total, count, offsets.get(),
                                                  offsets.get() + 1, handle());
    });
    thrust::copy(on_stream, sorted.get(), sorted.get() + total, keys);
}

std::vector<ValueCount> CudaStream::count_values(const ValueLists& lists) {
    const int total = lists.count * lists.length;
    if (total == 0) {
        return {};
    }
    const auto on_stream = thrust::cuda::par_nosync.on(handle());
    const std::shared_ptr<u64> keys = borrow<u64>(total);
    thrust::tabulate(on_stream, keys.get(), keys.get() + total, ListedValue{lists});
    const auto key_bits = static_cast<int>(lists.value_bits + std::bit_width(static_cast<unsigned>(lists.count)));
    const std::shared_ptr<u64> sorted = radix_sorted(keys.get(), total, 0, key_bits);

    const std::shared_ptr<int> lengths = borrow<int>(total);
    const std::shared_ptr<Memory> run_count = allocate(sizeof(int));
    run_cub("cub::DeviceRunLengthEncode", [&](void* memory, std::size_t& bytes) {
        return cub::DeviceRunLengthEncode::Encode(memory, bytes, sorted.get(), keys.get(), lengths.get(),
                                                  static_cast<int*>(run_count->for_kernels()), total, handle());
    });
    run_count->download(sizeof(int));
    wait();

    const int runs = *static_cast<const int*>(run_count->for_host());
    const std::shared_ptr<Memory> counts = allocate(runs * sizeof(ValueCount));
    auto* on_device = static_cast<ValueCount*>(counts->for_kernels());
    thrust::tabulate(on_stream, on_device, on_device + runs, CountOfRun{keys.get(), lengths.get(), lists.value_bits});
    counts->download(runs * sizeof(ValueCount));
    wait();
    const auto* on_host = static_cast<const ValueCount*>(counts->for_host());
    return {on_host, on_host + runs};
}

}  // namespace skybid
