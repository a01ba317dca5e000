#include "host/io/shelf_files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <set>

#include "host/base/bytes.hpp"
#include "host/base/hash.hpp"
#include "host/base/output_file.hpp"
#include "host/engine/migration.hpp"
#include "host/io/run_folder.hpp"

namespace skybid {
namespace {

constexpr std::string_view shelf_magic = "skybid points 1\n";

std::string shelves_in(const std::string& run_folder) { return run_folder + "/points"; }
std::string shelf_path(const std::string& folder, u64 number) { return fmt::format("{}/{}.bin", folder, number); }

std::string read_record(const std::string& path, ShelfPlace place) {
    std::error_code missing;
    const u64 size = std::filesystem::file_size(path, missing);
    if (missing) {
        reject("{}", missing.message());
    }
    if (place.offset > size || place.bytes > size - place.offset) {
        reject("it is cut short");
    }
    std::string bytes(place.bytes, '\0');
    std::ifstream(path).seekg(static_cast<std::streamoff>(place.offset)).read(bytes.data(), std::ssize(bytes));
    if (checksum(bytes) != place.checksum) {
        reject("it is damaged: its checksum does not match");
    }
    return bytes;
}

}  // namespace

ShelfFiles::ShelfFiles(const std::string& run_folder, Job job, std::vector<ShelfLabel> labels)
    : folder_(shelves_in(run_folder)), job_(std::move(job)), labels_(std::move(labels)) {}

ShelfFiles::~ShelfFiles() {
    if (descriptor_ >= 0) {
        close(descriptor_);
    }
}

void ShelfFiles::start_file() {
    make_folder(folder_);
    u64 number = 1;
    while (std::filesystem::exists(shelf_path(folder_, number))) {
        ++number;
    }
    const std::string path = shelf_path(folder_, number);
    descriptor_ = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ < 0) {
        fail_on_file("create", path);
    }
    labels_.push_back({number, column_names(job_)});
    write_fully(descriptor_, shelf_magic, path);
}

ShelfPlace ShelfFiles::put(const PointStatistics& statistics) {
    if (descriptor_ < 0) {
        start_file();
    }
    const std::string bytes = pack(statistics);
    const ShelfPlace place{labels_.back().number, static_cast<u64>(lseek(descriptor_, 0, SEEK_END)), bytes.size(),
                           checksum(bytes)};
    write_fully(descriptor_, bytes, shelf_path(folder_, place.shelf));
    return place;
}

PointStatistics ShelfFiles::get(int index, const PointProgress& point) const {
    const std::string path = shelf_path(folder_, point.place.shelf);
    try {
        const auto label = std::find_if(labels_.begin(), labels_.end(),
                                        [&](const ShelfLabel& known) { return known.number == point.place.shelf; });
        if (label == labels_.end()) {
            reject("the checkpoint does not list it");
        }
        PointProgress stored = point;
        unpack(read_record(path, point.place), stored.statistics);
        migrate_statistics(stored, label->names, job_, index);
        return std::move(stored.statistics);
    } catch (const InputError& error) {
        reject("cannot continue from {}: {}; {}", path, error.what(), overwrite_cure);
    }
}

std::vector<ShelfLabel> ShelfFiles::sync(const Progress& progress) const {
    if (descriptor_ >= 0 && fsync(descriptor_) != 0) {
        fail_on_file("write", shelf_path(folder_, labels_.back().number));
    }
    std::set<u64> used;
    for (const PointProgress& point : progress.points) {
        used.insert(point.place.shelf);
    }
    std::vector<ShelfLabel> labels = labels_;
    std::erase_if(labels, [&](const ShelfLabel& label) { return !used.contains(label.number); });
    return labels;
}

void ShelfFiles::remove(const std::string& run_folder, const std::vector<ShelfLabel>& spared) {
    const std::string folder = shelves_in(run_folder);
    Names paths;
    for (const ShelfLabel& label : spared) {
        paths.push_back(shelf_path(folder, label.number));
    }
    remove_marked_files(folder, ".bin", shelf_magic, paths);
    rmdir(folder.c_str());  // Only if that has left it empty.
}

}  // namespace skybid
