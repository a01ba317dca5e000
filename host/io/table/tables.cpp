#include "host/io/table/tables.hpp"

#include <algorithm>

#include "host/base/error.hpp"
#include "host/base/memory_limit.hpp"
#include "host/io/table/named_columns.hpp"

namespace skybid::table {
namespace {

/// Calls read(records), and again if a date shows that the month comes first.
template <class Read>
Records gather(Read read) {
    Records records;
    try {
        read(records);
    } catch (const DayEvidence::MonthComesFirst&) {
        records = {.days = {.order = DayOrder::month_first}};
        read(records);
    }
    return records;
}

/// The first file's reading, for one whose columns may lie otherwise.
Reading adapt(const Reading& reading, const Layout& first, const Layout& own, const Keys& keys) {
    const auto are_alike = [](const Column& a, const Column& b) {
        return lower_case(a.name) == lower_case(b.name) && (a.kind == CellKind::path) == (b.kind == CellKind::path);
    };
    if (std::ranges::equal(first.columns, own.columns, are_alike)) {
        return reading;
    }
    std::vector<Reading> named = NamedColumns(own, keys).readings();
    if (named.empty() || !named.front().has_columns_of(named.back()) ||
        named[0].is_of_trips() != reading.is_of_trips() ||
        (named[0].positions.unit && named[0].positions.unit != reading.positions.unit)) {
        reject("{} and {} give their positions or times in different ways; use the same columns in all files",
               first.path, own.path);
    }
    named[0].positions.unit = reading.positions.unit;
    return named[0];
}

}  // namespace

Tables::Tables(std::vector<InputName> files, const Keys& keys, OnProgress on_progress)
    : files_(std::move(files)),
      contents_(keys.contents),
      on_progress_(std::move(on_progress)),
      first_(files_[0], keys) {}

void Tables::take_sample() {
    constexpr std::size_t most_cells = 20'000;
    constexpr std::size_t most_bytes = 1 << 18;
    constexpr std::size_t least_rows = 50;
    std::size_t cell_count = 0;
    std::size_t bytes = 0;
    formats::RowSink sink;
    sink.on_row = [&](Cells cells, long line) {
        sample_.push_back({{cells.begin(), cells.end()}, line});
        cell_count += min<std::size_t>(cells.size(), 8);
        bytes += join(sample_.back().cells).size();
        sink.is_full = sample_.size() >= least_rows && (cell_count > most_cells || bytes > most_bytes);
    };
    first_.read(sink);
    is_sample_whole_ = !sink.is_full;
}

Verdict Tables::try_on_sample(const Reading& reading) {
    if (sample_.empty()) {
        take_sample();
    }
    Records records = gather([&](Records& all) {
        RowReader reader(all, layout(), reading);
        for (const SampleRow& row : sample_) {
            reader.take(row.cells, row.line);
        }
    });
    return judge(records, reading, layout(), std::nullopt, contents_);
}

void Tables::read_file(std::size_t index, const Reading& reading, const Keys& keys, Records& records, Names& warnings) {
    std::optional<formats::Source> later;
    formats::Source& source = index == 0 ? first_ : later.emplace(files_[index], keys);
    if (digests_.size() == index) {
        digests_.push_back(to_hex(source.hash()));
    }
    const Reading own = adapt(reading, layout(), source.layout(), keys);
    if (source.layout().has_local_ids) {
        records.ids.clear();
    }
    RowReader reader(records, source.layout(), own);
    formats::RowSink sink;
    sink.on_row = [&](Cells cells, long line) { reader.take(cells, line); };
    sink.on_progress = [&](double share) {
        // A record, its sorted copy, and an id's entry in the map.
        require_memory(static_cast<double>(records.rows.size() * (sizeof(Record) + 24) + records.ids.size() * 100),
                       "reading " + files_[index].path);
        on_progress_(static_cast<double>(index) + share, static_cast<double>(files_.size()));
    };
    source.read(sink);
    for (const auto& [what, count] : sink.left_out) {
        warnings.push_back(fmt::format("{}: left out {} of its {}", files_[index].path, count, what));
    }
}

Verdict Tables::try_on_all(const Reading& reading, const Keys& keys) {
    Names warnings;
    Records records = gather([&](Records& all) {
        warnings.clear();
        for (std::size_t index = 0; index < files_.size(); ++index) {
            read_file(index, reading, keys, all, warnings);
        }
    });
    Layout all = layout();
    if (files_.size() > 1) {
        all.path += fmt::format(" and {} more", files_.size() - 1);
    }
    Verdict verdict = judge(records, reading, all, keys.centre, contents_);
    constexpr std::size_t most_warnings = 5;
    if (const std::size_t count = warnings.size(); count > most_warnings) {
        warnings.resize(most_warnings);
        warnings.back() = fmt::format("and likewise in {} more files", count + 1 - most_warnings);
    }
    verdict.warnings.insert(verdict.warnings.end(), warnings.begin(), warnings.end());
    return verdict;
}

}  // namespace skybid::table
