#include "host/engine/progress.hpp"

namespace skybid {

std::size_t PointStatistics::bytes() const {
    std::size_t sum = 0;
    for (const Statistics* part : {&whole, &tail}) {
        for (const BlockTree::Node& node : part->blocks.nodes) {
            sum += node.columns.size() * sizeof(Moments);
        }
        for (const Sketch& sketch : part->sketches) {
            sum += sketch.bytes();
        }
    }
    return sum;
}

double Progress::trials() const {
    double sum = 0;
    for (const PointProgress& point : points) {
        sum += static_cast<double>(point.trials());
    }
    return sum;
}

Totals Progress::totals(int index) const {
    const PointProgress& point = points[index];
    PointStatistics statistics = point.is_shelved() ? shelves->get(index, point) : point.statistics;
    Totals all{point.trials(), {}, std::move(statistics.whole.sketches)};
    statistics.whole.blocks.add_to(all.columns);
    statistics.tail.blocks.add_to(all.columns);
    merge_sketches(all.sketches, std::move(statistics.tail.sketches));
    return all;
}

void Progress::open(int index) {
    if (PointProgress& point = points[index]; point.is_shelved()) {
        point.statistics = shelves->get(index, point);
        point.place = {};
    }
}

void Progress::close(int index) {
    constexpr std::size_t most_kept_bytes = 8 << 20;
    PointProgress& point = points[index];
    if (!shelves || point.is_shelved() || point.trials() == 0) {
        return;
    }
    closed_bytes_ += point.statistics.bytes();
    if (closed_bytes_ > most_kept_bytes) {
        point.place = shelves->put(point.statistics);
        point.statistics = {};
    }
}

}  // namespace skybid
