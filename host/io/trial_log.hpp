#pragma once

#include "host/engine/checkpoint.hpp"
#include "host/engine/tally.hpp"
#include "host/io/table_file.hpp"

namespace skybid {

/// Single trials' metrics, appended as they are merged. Points finish in any order and may be extended later, so
/// `trials.csv` is put together from this log at the end.
class TrialLog {
  public:
    /// Keeps the first `valid_bytes`, after checking them, and drops what a killed run wrote beyond.
    TrialLog(const std::string& path, u64 valid_bytes);

    /// One that lives in memory.
    TrialLog();
    ~TrialLog();
    TrialLog(const TrialLog&) = delete;
    TrialLog& operator=(const TrialLog&) = delete;

    void append(const Tally& tally);

    /// Makes the log durable, and returns its length for the checkpoint.
    [[nodiscard]] u64 sync();

    /// One scheme in one trial.
    struct Line {
        int point;
        u64 trial;
        int slot;
        std::span<const double> metrics;
    };

    /// In the order of points, trials and schemes.
    void for_each_line(const Job& job, const std::vector<OlderLogPart>& older_parts,
                       const std::function<void(const Line&)>& visit) const;

    void write_csv(const Job& job, const std::vector<OlderLogPart>& older_parts, const TextSink& write) const;

  private:
    TrialLog(std::string path, int descriptor, u64 valid_bytes);

    struct Header {
        Chunk chunk;
        u64 values = 0;
        u64 checksum = 0;
    };

    struct Record {
        Header header;
        u64 offset;
    };

    [[nodiscard]] std::vector<Record> index() const;
    [[nodiscard]] std::vector<double> values_of(const Record& record) const;
    void read_at(void* to, u64 bytes, u64 offset) const;

    std::string path_;
    int descriptor_;
    u64 bytes_;
};

}  // namespace skybid
