#include "host/io/trial_log.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>

#include "host/base/bytes.hpp"
#include "host/base/hash.hpp"
#include "host/base/output_file.hpp"
#include "host/io/csv.hpp"

namespace skybid {
namespace {

constexpr std::string_view magic = "skybid trials 1\n";

std::string_view bytes_of(const std::vector<double>& values) {
    return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double)};
}

u64 checksum_of(Chunk chunk, const std::vector<double>& values) {
    return u64{checksum(pack(chunk))} << 32U | checksum(bytes_of(values));
}

[[noreturn]] void reject_damaged(const std::string& path) {
    reject(
        "{} is damaged or cut short, so trials.csv cannot be continued; give --overwrite to start again, or another "
        "--out",
        path);
}

/// Where each of these metrics stands in the rows that were logged at this offset, or `none`.
std::vector<int> places_in_rows(const Names& metrics, const std::vector<OlderLogPart>& older_parts, u64 offset) {
    const auto part = std::find_if(older_parts.begin(), older_parts.end(),
                                   [&](const OlderLogPart& older) { return offset < older.end_byte; });
    std::vector<int> places;
    for (const std::string& metric : metrics) {
        places.push_back(find_name(part == older_parts.end() ? metrics : part->metrics, metric));
    }
    return places;
}

/// Those that any point has.
Names logged_metrics(const Job& job) {
    Names metrics;
    for (const PointPlan& point : job.points) {
        while (count_of(metrics) < point.columns.metrics) {
            metrics.push_back(job.scenario.info().metrics[metrics.size()].name);
        }
    }
    return metrics;
}

}  // namespace

TrialLog::TrialLog(const std::string& path, u64 valid_bytes)
    : TrialLog(path, open(path.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666), valid_bytes) {}

TrialLog::TrialLog() : TrialLog("the trials in memory", memfd_create("skybid trials", MFD_CLOEXEC), 0) {}

TrialLog::TrialLog(std::string path, int descriptor, u64 valid_bytes)
    : path_(std::move(path)), descriptor_(descriptor), bytes_(valid_bytes) {
    if (descriptor_ < 0) {
        fail_on_file("open", path_);
    }
    try {
        for (const Record& record : index()) {
            static_cast<void>(values_of(record));
        }
        if (ftruncate(descriptor_, static_cast<off_t>(bytes_)) != 0) {
            fail_on_file("write", path_);
        }
        if (bytes_ == 0) {
            write_fully(descriptor_, magic, path_);
            bytes_ = magic.size();
        }
    } catch (...) {
        close(descriptor_);
        throw;
    }
}

TrialLog::~TrialLog() { close(descriptor_); }

void TrialLog::append(const Tally& tally) {
    const Header header{tally.chunk, tally.rows.size(), checksum_of(tally.chunk, tally.rows)};
    // A write that failed half-way must not stay in front of this one.
    if (ftruncate(descriptor_, static_cast<off_t>(bytes_)) != 0) {
        fail_on_file("write", path_);
    }
    write_fully(descriptor_, pack(header), path_);
    write_fully(descriptor_, bytes_of(tally.rows), path_);
    bytes_ += sizeof header + bytes_of(tally.rows).size();
}

u64 TrialLog::sync() {
    if (fsync(descriptor_) != 0) {
        fail_on_file("write", path_);
    }
    return bytes_;
}

void TrialLog::read_at(void* to, u64 bytes, u64 offset) const {
    if (pread(descriptor_, to, bytes, static_cast<off_t>(offset)) != static_cast<ssize_t>(bytes)) {
        reject_damaged(path_);
    }
}

std::vector<TrialLog::Record> TrialLog::index() const {
    std::vector<Record> records;
    for (u64 offset = magic.size(); offset < bytes_; offset += records.back().header.values * sizeof(double)) {
        Header header;
        read_at(&header, sizeof header, offset);
        offset += sizeof header;
        if (offset > bytes_ || header.values > (bytes_ - offset) / sizeof(double)) {
            reject_damaged(path_);
        }
        records.push_back({header, offset});
    }
    return records;
}

std::vector<double> TrialLog::values_of(const Record& record) const {
    std::vector<double> values(record.header.values);
    read_at(values.data(), values.size() * sizeof(double), record.offset);
    if (checksum_of(record.header.chunk, values) != record.header.checksum) {
        reject_damaged(path_);
    }
    return values;
}

void TrialLog::for_each_line(const Job& job, const std::vector<OlderLogPart>& older_parts,
                             const std::function<void(const Line&)>& visit) const {
    const Names metrics = logged_metrics(job);
    std::vector<double> row(metrics.size());
    std::vector<Record> records = index();
    std::stable_sort(records.begin(), records.end(),
                     [](const Record& a, const Record& b) { return a.header.chunk.point < b.header.chunk.point; });
    for (std::size_t i = 0; i < records.size(); ++i) {
        const Chunk chunk = records[i].header.chunk;
        if (i + 1 < records.size() && records[i + 1].header.chunk.point == chunk.point &&
            records[i + 1].header.chunk.first_trial == chunk.first_trial) {
            continue;  // A part-block that a longer run did again.
        }
        const std::vector<double> values = values_of(records[i]);
        const Columns& columns = job.points.at(chunk.point).columns;
        const std::vector<int> places = places_in_rows(metrics, older_parts, records[i].offset);
        for (u64 line = 0; line < chunk.trials * columns.schemes; ++line) {
            const auto width = static_cast<int>(values.size() / (chunk.trials * columns.schemes));
            std::transform(places.begin(), places.end(), row.begin(), [&](int place) {
                return place != none && place < width ? values[line * width + place] : undefined;
            });
            visit({static_cast<int>(chunk.point), chunk.first_trial + line / columns.schemes,
                   static_cast<int>(line % columns.schemes), row});
        }
    }
}

void TrialLog::write_csv(const Job& job, const std::vector<OlderLogPart>& older_parts, const TextSink& write) const {
    const Scenario& scenario = job.scenario;
    write(CsvLine().texts(scenario.swept_names()).texts({"trial", "scheme"}).texts(logged_metrics(job)).end());
    int point = none;
    CsvLine start;
    for_each_line(job, older_parts, [&](const Line& line) {
        if (line.point != point) {
            point = line.point;
            start = CsvLine().texts(scenario.labels(point));
        }
        CsvLine cells = start;
        cells.number(static_cast<double>(line.trial)).text(scenario.scheme_name(line.slot));
        for (const double value : line.metrics) {
            cells.number(value);
        }
        write(cells.end());
    });
}

}  // namespace skybid
