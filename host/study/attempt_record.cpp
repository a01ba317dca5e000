#include <unistd.h>

#include <array>

#include "host/io/input_text.hpp"
#include "host/io/run_record.hpp"
#include "host/study/attempt.hpp"

namespace skybid::study {
namespace {

std::string host_name() {
    std::array<char, 256> name{};
    gethostname(name.data(), name.size() - 1);
    return valid_utf8(name.data());
}

}  // namespace

Node Attempt::record(const Progress& progress, const Names& notes) const {
    Names warnings = input_.data.warnings;
    warnings.insert(warnings.end(), job_.warnings.begin(), job_.warnings.end());
    warnings.insert(warnings.end(), notes.begin(), notes.end());
    Node record = Node::Table{
        {"format", 1},
        {"version", SKYBID_VERSION},
        {"command", options_.command},
        {"identity", checkpoint_.identity.to_node()},
        {"revisions", revisions_node(progress)},
        {"scenario", job_.scenario.to_node()},
        {"precision", job_.precision > 0 ? Node(job_.precision) : Node()},
        {"data_files", input_.data.dataset ? input_.data.files : Node::List()},
        {"backend", hardware_.backend_name()},
        {"machine", Node::Table{{"host", host_name()},
                                {"cpu", cpu_name()},
                                {"hardware", hardware_.description},
                                {"ranks", options_.cluster != nullptr ? options_.cluster->size : 1},
                                {"rank_kinds", list_of(rank_kinds_)},
                                {"threads", threads_}}},
        {"seconds", checkpoint_.seconds},
        {"trials_per_second", progress.trials() / checkpoint_.seconds},
        {"stages", Node::Table{{"kernels", effort_.kernels_s},
                               {"copies", effort_.copies_s},
                               {"host", effort_.host_s},
                               {"merging", effort_.merging_s}}},
        {"matched_trials", Node::Table{{"host", effort_.trials_on_host}, {"device", effort_.trials_on_device}}},
        {"warnings", list_of(count_of(warnings), [&](int i) { return valid_utf8(warnings[i]); })}};
    if (const Node labels = own_labels_node(job_.scenario); !labels.is_null()) {
        record.set("labels", labels);
    }
    if (job_.scenario.sweep.size() > 1) {
        record.set("sweep_order", list_of(job_.scenario.swept_names()));
    }
    if (job_.precision > 0) {
        record.set("precision_missed", precision_misses_node(job_.scenario, find_precision_misses(job_, progress)));
    }
    if (input_.data.dataset) {
        record.set("data_origin", origin_for_record(input_.data_origin, path()));
        record.set("data_summary", input_.data.summary);
        record.set("data_sketch", job_.scenario.model->data_sketch(job_.scenario.setup(0)));
    }
    return record;
}

}  // namespace skybid::study
