#pragma once

#include "host/engine/checkpoint.hpp"

namespace skybid {

/// Keeps shelved points in the files `points/N.bin` of a results folder. Each command that shelves a point starts a new
/// file and only appends to it, so whatever a checkpoint refers to never changes.
class ShelfFiles final : public Shelves {
  public:
    /// `labels` are those of the checkpoint that the job goes on from.
    ShelfFiles(const std::string& run_folder, Job job, std::vector<ShelfLabel> labels);
    ~ShelfFiles() override;
    ShelfFiles(const ShelfFiles&) = delete;
    ShelfFiles& operator=(const ShelfFiles&) = delete;

    ShelfPlace put(const PointStatistics& statistics) override;
    [[nodiscard]] PointStatistics get(int index, const PointProgress& point) const override;

    /// Makes the shelves durable, and returns the labels of those that hold any of these points.
    [[nodiscard]] std::vector<ShelfLabel> sync(const Progress& progress) const;

    /// Removes a folder's shelves, but for these.
    static void remove(const std::string& run_folder, const std::vector<ShelfLabel>& spared = {});

  private:
    void start_file();

    std::string folder_;
    Job job_;
    std::vector<ShelfLabel> labels_;  ///< The last is our own, once there is a descriptor.
    int descriptor_ = -1;
};

}  // namespace skybid
