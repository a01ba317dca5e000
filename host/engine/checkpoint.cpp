#include "host/engine/checkpoint.hpp"

#include <algorithm>
#include <functional>

#include "host/base/bytes.hpp"
#include "host/base/hash.hpp"
#include "host/data/dataset.hpp"

namespace skybid {
namespace {

constexpr std::string_view magic = "skybid checkpoint\n";
constexpr u32 format = 1;

bool fits(const Totals& totals, const PointPlan& plan) {
    const bool empty = totals.trials == 0;
    return count_of(totals.columns) == (empty ? 0 : plan.column_count) &&
           count_of(totals.sketches) == (empty ? 0 : plan.sketch_count) && totals.trials <= max_trials &&
           std::all_of(totals.sketches.begin(), totals.sketches.end(), std::mem_fn(&Sketch::is_whole));
}

}  // namespace

std::string Identity::short_hash() const { return to_hex(sha256(settings + data)).substr(0, 8); }

Identity identify(const Scenario& scenario) {
    Node settings = scenario.to_node();
    for (const char* key : {"format", "title", "trials", "figure", "data"}) {
        settings.erase(key);
    }
    // Defaults are left out, so that a parameter added by a later release does not disown stored runs.
    Node changed = settings.at("parameters");
    for (const ParameterInfo& parameter : scenario.info().parameters) {
        if (scenario.parameters.at(parameter.name) == parameter.fallback) {
            changed.erase(parameter.name);
        }
    }
    settings.set("parameters", changed);
    return {to_hex(sha256(to_json(settings))), scenario.dataset ? scenario.dataset->hash : ""};
}

std::string encode_checkpoint(const Checkpoint& header, const Progress& progress) {
    std::string bytes = pack(format, arithmetic_revision, header.identity.settings, header.identity.data,
                             header.seconds, header.trial_log_bytes, progress);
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
    u32 its_format = 0;
    u32 its_revision = 0;
    read(its_format, its_revision);
    if (its_format != format) {
        reject("it has format {}, and this skybid reads format {}", its_format, format);
    }
    if (its_revision != arithmetic_revision) {
        reject(
            "its trials come from revision {} of the draws and arithmetic, and cannot be mixed with those of revision "
            "{}",
            its_revision, arithmetic_revision);
    }
    Checkpoint checkpoint;
    read(checkpoint.identity.settings, checkpoint.identity.data, checkpoint.seconds, checkpoint.trial_log_bytes,
         checkpoint.progress);
    return checkpoint;
}

void check_fits(const Checkpoint& checkpoint, const Job& job) {
    bool fitting = checkpoint.progress.size() == job.points.size();
    for (int i = 0; fitting && i < count_of(job.points); ++i) {
        const PointProgress& point = checkpoint.progress[i];
        const auto block_trials = static_cast<u64>(job.points[i].block_trials);
        fitting = fits(point.whole, job.points[i]) && fits(point.tail, job.points[i]) &&
                  point.whole.trials % block_trials == 0 && point.tail.trials < block_trials;
    }
    if (!fitting) {
        reject("its statistics do not have the shape of this scenario's");
    }
}

}  // namespace skybid
