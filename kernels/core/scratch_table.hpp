#pragma once

#include "kernels/core/portable.hpp"

namespace skybid {

/// A loop over this many rows has no scalar tail, which for a long formula costs as much as several vectors.
SKYBID_HD inline int whole_vectors(int rows) { return (rows + 7) & ~7; }

/// A table of floats in scratch, stored by column so that a lane is a row.
class ScratchTable {
  public:
    SKYBID_HD ScratchTable(float* memory, int height) : memory_(memory), height_(height) {}

    /// With room for `whole_vectors`, and never a power of two, or columns would share cache sets.
    SKYBID_HD static int height_for(int rows) { return round_up(rows, 16) + 24; }

    SKYBID_HD float& operator()(int column, int i) const { return row(memory_, column, height_)[i]; }
    [[nodiscard]] SKYBID_HD ScratchTable from(int column) const { return {row(memory_, column, height_), height_}; }

  private:
    float* memory_;
    int height_;
};

}  // namespace skybid
