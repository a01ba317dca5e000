#pragma once

#include "host/io/formats/source.hpp"
#include "host/io/table/verdict.hpp"

namespace skybid::table {

/// The files of one `[data]`, on which readings are tried. Readings are proposed for the first.
class Tables {
  public:
    using OnProgress = std::function<void(double files_done, double files_in_all)>;

    Tables(std::vector<InputName> files, const Keys& keys, OnProgress on_progress);

    [[nodiscard]] const Layout& layout() const { return first_.layout(); }

    /// On the first rows, which can show a reading to be wrong but not to be right.
    [[nodiscard]] Verdict try_on_sample(const Reading& reading);
    [[nodiscard]] bool is_sample_whole() const { return files_.size() == 1 && is_sample_whole_; }

    [[nodiscard]] Verdict try_on_all(const Reading& reading, const Keys& keys);

    /// Each file's SHA-256, once all have been read.
    [[nodiscard]] const Names& digests() const { return digests_; }

  private:
    struct SampleRow {
        Names cells;
        long line;
    };

    void take_sample();
    void read_file(std::size_t index, const Reading& reading, const Keys& keys, Records& records, Names& warnings);

    std::vector<InputName> files_;
    Contents contents_;
    OnProgress on_progress_;
    formats::Source first_;
    std::vector<SampleRow> sample_;
    bool is_sample_whole_ = true;
    Names digests_;
};

}  // namespace skybid::table
