#include "host/engine/checkpoint.hpp"

#include "host/base/bytes.hpp"
#include "host/base/hash.hpp"

namespace skybid {
namespace {

constexpr std::string_view magic = "skybid checkpoint\n";
constexpr u32 newest_format = 3;

/// Formats 1 and 2 merged all blocks into one node, which `migrate` numbers, and wrote their sketches in full.
u64 read_old_statistics(ByteReader& read, Statistics& statistics) {
    u64 trials = 0;
    u64 sketches = 0;
    BlockTree::Node node;
    read(trials, node.columns, sketches);
    if (!node.columns.empty()) {
        statistics.blocks.nodes.push_back(std::move(node));
    }
    for (u64 i = 0; i < sketches; ++i) {
        std::vector<u32> buckets;
        std::vector<u64> counts;
        read(buckets, counts);
        statistics.sketches.emplace_back(std::move(buckets), std::move(counts));
    }
    return trials;
}

void read_old_points(ByteReader& read, u32 format, Checkpoint& checkpoint) {
    u64 points = 0;
    read(points);
    for (u64 i = 0; i < points; ++i) {
        PointProgress& point = checkpoint.progress.points.emplace_back();
        point.whole_trials = read_old_statistics(read, point.statistics.whole);
        point.tail_trials = read_old_statistics(read, point.statistics.tail);
        read(point.width, point.narrowest_before);
        if (format == 2) {
            read(point.revisions);
        } else if (point.trials() > 0) {
            point.revisions = {{checkpoint.identity.revision, 0}};
        }
    }
}

Checkpoint read_format(ByteReader& read, u32 format) {
    Checkpoint checkpoint;
    if (format == 1) {
        read(checkpoint.identity.revision, checkpoint.identity.settings, checkpoint.identity.data, checkpoint.seconds,
             checkpoint.trial_log_bytes);
    } else {
        read(checkpoint.identity, checkpoint.seconds, checkpoint.trial_log_bytes, checkpoint.older_log_parts,
             checkpoint.names.emplace());
    }
    if (format < 3) {
        read_old_points(read, format, checkpoint);
    } else {
        read(checkpoint.shelves, checkpoint.progress.points);
    }
    return checkpoint;
}

}  // namespace

std::string encode_checkpoint(const Checkpoint& header, const Progress& progress) {
    SKYBID_EXPECT(header.names.has_value());
    std::string bytes =
        pack(newest_format, header.identity, header.seconds, header.trial_log_bytes, header.older_log_parts,
             header.names.value_or(ColumnNames()), header.shelves, progress.points);
    bytes.insert(0, magic);
    bytes += pack(checksum(bytes));
    return bytes;
}

Checkpoint decode_checkpoint(std::string_view bytes) {
    if (!bytes.starts_with(magic) || bytes.size() < magic.size() + sizeof(u32)) {
        reject("it does not start as a checkpoint does");
    }
    const std::string_view body = bytes.substr(0, bytes.size() - sizeof(u32));
    if (bytes.substr(body.size()) != pack(checksum(body))) {
        reject("it is damaged: its checksum does not match");
    }
    ByteReader read(body.substr(magic.size()));
    u32 format = 0;
    read(format);
    if (format < 1 || format > newest_format) {
        reject("it has format {}, and this skybid reads formats up to {}", format, newest_format);
    }
    return read_format(read, format);
}

}  // namespace skybid
