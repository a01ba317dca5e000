#pragma once

#include <optional>

#include "kernels/core/buffer.hpp"
#include "kernels/statistics/rows.hpp"

namespace skybid {

/// Where built-in schemes and statistics run. It changes no result.
enum class Matching : u32 { automatic, host, device };

/// A batch's rows, in the memory of the stream that clears it.
class Sheet {
  public:
    /// `device` is the batch's own stream, and `host` one on the CPU. Only the layout of `rows` is used.
    Sheet(Stream& device, Stream& host, Matching matching, Rows rows, int capacity);

    [[nodiscard]] bool is_on_device() const { return &stream_ != &host_; }
    [[nodiscard]] int capacity() const { return capacity_; }

    /// Runs the built-in schemes and the statistics, which write and read `rows`.
    [[nodiscard]] Stream& stream() const { return stream_; }
    [[nodiscard]] const Rows& rows() const { return rows_; }

    /// Runs what only the host can.
    [[nodiscard]] Stream& host() const { return host_; }

    /// Makes the rows of a new batch undefined.
    void clear(int count);

    /// Rows for what the host measures. `gather` enters it in `rows`.
    [[nodiscard]] Rows open_for_host();
    void gather();

  private:
    Stream& stream_;
    Stream& host_;
    int capacity_;
    int count_ = 0;
    Buffer<double> values_;
    Rows rows_;
    std::vector<double> host_values_;  ///< Empty unless they wait for `gather`.
    std::optional<Buffer<PatchRows::Entry>> patch_;
    i64 patch_room_ = 0;
};

}  // namespace skybid
