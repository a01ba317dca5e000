#pragma once

#include <array>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "kernels/physics/geometry.hpp"

namespace skybid {

/// A fixed position in space, with its own horizon, so that any place can be the centre of a flat map.
struct Place {
    std::array<double, 3> position_m;
    std::array<float, 3> east;
    std::array<float, 3> north;
    u64 row;  ///< Its order in the file, which breaks ties.
};

/// Where a mover was: seconds from the first fix of all, and metres from the centre.
struct Fix {
    double time_s;
    float x_m;
    float y_m;
};

/// Consecutive fixes of one mover, with no long gap between them.
struct Track {
    u32 first;
    u32 count;
    u32 mover;
};

class Stretches;

/// A user's places or trace, in an order that does not depend on the order of the file's rows.
struct Dataset {
    std::string hash;
    std::string misread_hash;  ///< What it was in a release that read the same files otherwise, if one did.
    std::vector<Place> places;
    std::vector<Fix> fixes;
    std::vector<Track> tracks;
    double duration_s = 0;
    u32 simultaneous = 0;
    std::string extent;            ///< In the file's own coordinates, for messages.
    Vec2 spare_centre{};           ///< For an area that nobody passes through; the origin if the user chose that.
    std::string busy_centre_line;  ///< The busiest spot, as a line for [data].

    static void fields(auto& self, auto& archive) {
        archive(self.hash, self.misread_hash, self.places, self.fixes, self.tracks, self.duration_s, self.simultaneous,
                self.extent, self.spare_centre, self.busy_centre_line);
    }

    /// The stretches last cut, which every thread and batch of a point shares.
    mutable std::mutex cache_mutex;
    mutable std::shared_ptr<const Stretches> cached_stretches;
};

}  // namespace skybid
