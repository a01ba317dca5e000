#include "host/engine/checkpoint.hpp"

#include "host/base/bytes.hpp"
#include "host/base/hash.hpp"

namespace skybid {
namespace {

constexpr std::string_view magic = "skybid checkpoint\n";
constexpr u32 newest_format = 2;

Checkpoint read_format_1(ByteReader& read) {
    Checkpoint checkpoint;
    u64 points = 0;
    read(checkpoint.identity.revision, checkpoint.identity.settings, checkpoint.identity.data, checkpoint.seconds,
         checkpoint.trial_log_bytes, points);
    for (u64 i = 0; i < points; ++i) {
        PointProgress& point = checkpoint.progress.emplace_back();
        read(point.whole, point.tail, point.width, point.narrowest_before);
        if (point.trials() > 0) {
            point.revisions = {{checkpoint.identity.revision, 0}};
        }
    }
    return checkpoint;
}

Checkpoint read_format_2(ByteReader& read) {
    Checkpoint checkpoint;
    read(checkpoint.identity, checkpoint.seconds, checkpoint.trial_log_bytes, checkpoint.older_log_parts,
         checkpoint.names.emplace(), checkpoint.progress);
    return checkpoint;
}

}  // namespace

std::string encode_checkpoint(const Checkpoint& header, const Progress& progress) {
    SKYBID_EXPECT(header.names.has_value());
    std::string bytes = pack(newest_format, header.identity, header.seconds, header.trial_log_bytes,
                             header.older_log_parts, header.names.value_or(ColumnNames()), progress);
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
    return format == 1 ? read_format_1(read) : read_format_2(read);
}

}  // namespace skybid
