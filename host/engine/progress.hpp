#pragma once

#include <memory>

#include "host/stats/block_tree.hpp"
#include "host/stats/sketch.hpp"

namespace skybid {

/// Statistics of consecutive trials of one point, in the form in which they grow.
struct Statistics {
    BlockTree blocks;
    std::vector<Sketch> sketches;

    static void fields(auto& self, auto& archive) { archive(self.blocks, self.sketches); }
};

struct PointStatistics {
    Statistics whole;  ///< Of whole blocks.
    Statistics tail;   ///< Of a last part-block, which a longer run does again in full.

    [[nodiscard]] std::size_t bytes() const;

    static void fields(auto& self, auto& archive) { archive(self.whole, self.tail); }
};

/// The same, as tables need them.
struct Totals {
    u64 trials = 0;
    std::vector<Moments> columns;
    std::vector<Sketch> sketches;
};

struct ShelfPlace {
    u64 shelf = 0;  ///< 0 for none.
    u64 offset = 0;
    u64 bytes = 0;
    u64 checksum = 0;
};

/// From this trial on, a point's trials are of this revision of its model.
struct RevisionStart {
    u64 revision = 0;
    u64 first_trial = 0;
};

/// How far one point has come.
struct PointProgress {
    u64 whole_trials = 0;
    u64 tail_trials = 0;
    /// Relative half-widths at the checks of `--precision`: that at the end of the whole blocks, if it is one, and the
    /// least before.
    double width = infinity;
    double narrowest_before = infinity;
    std::vector<RevisionStart> revisions;
    ShelfPlace place;
    PointStatistics statistics;  ///< Empty while they are on a shelf.

    [[nodiscard]] u64 trials() const { return whole_trials + tail_trials; }
    [[nodiscard]] bool is_shelved() const { return place.shelf != 0; }

    static void fields(auto& self, auto& archive) {
        archive(self.whole_trials, self.tail_trials, self.width, self.narrowest_before, self.revisions, self.place,
                self.statistics);
    }
};

/// Where the statistics of points that are not being worked on wait, out of memory.
class Shelves {
  public:
    virtual ~Shelves() = default;

    [[nodiscard]] virtual ShelfPlace put(const PointStatistics& statistics) = 0;
    [[nodiscard]] virtual PointStatistics get(int index, const PointProgress& point) const = 0;
};

/// How far all points of a job have come.
class Progress {
  public:
    [[nodiscard]] int size() const { return count_of(points); }
    [[nodiscard]] double trials() const;
    [[nodiscard]] Totals totals(int index) const;

    /// Brings a point's statistics into memory, to be added to.
    void open(int index);

    /// Says that a point will not change soon. A small job stays in memory, and so in one file.
    void close(int index);

    std::vector<PointProgress> points;
    std::shared_ptr<Shelves> shelves;  ///< Without any, all points stay in memory.

  private:
    std::size_t closed_bytes_ = 0;
};

}  // namespace skybid
