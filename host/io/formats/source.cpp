#include "host/io/formats/source.hpp"

#include "host/base/error.hpp"
#include "host/io/formats/geojson.hpp"
#include "host/io/formats/movements.hpp"
#include "host/io/formats/xml_traces.hpp"

namespace skybid::formats {
namespace {

std::optional<Format> recognise(InputText& input, const table::Keys& keys) {
    input.rewind();
    const std::string start(input.next());
    if (keys.separator) {
        return std::nullopt;
    }
    if (std::optional<Format> xml = recognise_xml(start, input, keys.contents)) {
        return xml;
    }
    if (std::optional<Format> json = recognise_geojson(start, input, keys.contents)) {
        return json;
    }
    return recognise_movements(start, input.bytes().path(), keys);
}

}  // namespace

bool for_each_piece(InputText& input, RowSink& sink, const std::function<void(std::string_view)>& take) {
    input.rewind();
    for (std::string_view piece; !sink.is_full && !(piece = input.next()).empty();) {
        take(piece);
        if (sink.on_progress) {
            sink.on_progress(static_cast<double>(input.bytes().position()) /
                             static_cast<double>(max<u64>(input.bytes().size(), 1)));
        }
    }
    return !sink.is_full;
}

Source::Source(const InputName& name, const table::Keys& keys) : input_(name, max_data_bytes) {
    if (!keys.encoding.empty()) {
        input_.decode_as(keys.encoding);
    }
    format_ = recognise(input_, keys);
    format_ ? lay_out_format() : lay_out_table(keys);
}

/// Of the code pages, a file that is not Unicode is in the one that makes the most names in its header known.
void Source::lay_out_table(const table::Keys& keys) {
    layout_ = detect_layout(input_, keys);
    if (!input_.guessed_code_page() || layout_.names_known(keys.column_names) >= std::ssize(layout_.columns)) {
        return;
    }
    std::string best;
    for (const char* encoding : {"GB18030", "CP932", "BIG5", "CP949", "CP1251", "CP1250"}) {
        try {
            input_.decode_as(encoding);
            const table::Layout other = detect_layout(input_, keys);
            if (other.names_known(keys.column_names) > layout_.names_known(keys.column_names)) {
                layout_ = other;
                best = encoding;
            }
        } catch (const std::runtime_error&) {
            continue;  // The file is not in this one, or the system lacks it.
        }
    }
    input_.decode_as(best);
    layout_.code_page = best;
}

void Source::lay_out_format() {
    std::vector<Names> rows;
    RowSink sink;
    sink.on_row = [&](Cells cells, long /*line*/) {
        rows.emplace_back(cells.begin(), cells.end());
        sink.is_full = std::ssize(rows) == table::sampled_rows;
    };
    format_->read(input_, sink);
    if (rows.empty()) {
        reject("{} has no {}", input_.bytes().path(), format_->lack);
    }
    layout_ = table::layout_of(input_.bytes().path(), format_->columns, rows);
    layout_.has_unbroken_paths = format_->has_unbroken_paths;
    layout_.has_local_ids = true;
}

void Source::read(RowSink& sink) {
    if (format_) {
        format_->read(input_, sink);
        return;
    }
    CsvSplitter splitter(layout_.path, layout_.separator, [&](Cells cells, long line) {
        if (line >= layout_.first_line && layout_.clock_joins_date) {
            sink.take(table::join_dates_and_clocks(cells), line);
        } else if (line >= layout_.first_line) {
            sink.take(cells, line);
        }
    });
    if (for_each_piece(input_, sink, [&](std::string_view piece) { splitter.feed(piece); })) {
        splitter.finish();
    }
}

}  // namespace skybid::formats
