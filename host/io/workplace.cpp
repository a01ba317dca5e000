#include "host/io/workplace.hpp"

#include <filesystem>

#include "host/base/output_file.hpp"
#include "host/io/input_bytes.hpp"

namespace skybid {
namespace {

constexpr const char* draft_name = ".replacement";
constexpr const char* request_name = "request";

std::string request_file(const RunFolder& home) { return fmt::format("{}/{}", home.file(draft_name), request_name); }

std::string request_text(const std::string& request) { return fmt::format("skybid replacement 1\n{}\n", request); }

void remove_draft(const RunFolder& home) {
    std::filesystem::remove(request_file(home));  // First, so that no part of a draft passes for the whole.
    std::filesystem::remove_all(home.file(draft_name));
}

/// The copy appears whole, and takes no room where the file system has links.
void duplicate(const std::filesystem::path& from, const std::filesystem::path& to) {
    const std::string part = to.string() + ".part";
    make_folder(to.parent_path());
    std::filesystem::remove(part);
    std::error_code unlinkable;
    std::filesystem::create_hard_link(from, part, unlinkable);
    if (unlinkable) {
        std::filesystem::copy_file(from, part);
    }
    std::filesystem::rename(part, to);
    std::filesystem::remove(part);  // Renaming does nothing if both names are links to one file.
}

}  // namespace

Workplace Workplace::in_place(const RunFolder& folder, Names& warnings) {
    if (std::filesystem::exists(request_file(folder))) {
        warnings.push_back(fmt::format(
            "{} held the unfinished work of another command with --overwrite, which is given up", folder.path()));
        remove_draft(folder);
    }
    return {folder, std::nullopt};
}

Workplace Workplace::afresh(const RunFolder& folder, const std::string& request) {
    remove_draft(folder);
    if (!folder.holds_results()) {
        folder.remove_results();
        return {folder, std::nullopt};
    }
    Workplace made(folder, folder.subfolder(draft_name));
    write_file(request_file(folder), request_text(request));
    return made;
}

std::optional<Workplace> Workplace::find_draft(const RunFolder& folder, const std::string& request) {
    if (!std::filesystem::exists(request_file(folder)) ||
        read_bytes(request_file(folder), max_scenario_bytes) != request_text(request)) {
        return std::nullopt;
    }
    return Workplace(folder, folder.subfolder(draft_name));
}

void Workplace::finish() const {
    if (!draft_) {
        return;
    }
    home_.remove_results();
    for (const auto& entry : std::filesystem::recursive_directory_iterator(draft_->path())) {
        const std::filesystem::path name = entry.path().lexically_relative(draft_->path());
        if (entry.is_regular_file() && name != request_name) {
            duplicate(entry.path(), home_.path() / name);
        }
    }
    remove_draft(home_);
}

}  // namespace skybid
