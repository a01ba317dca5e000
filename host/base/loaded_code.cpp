#include "host/base/loaded_code.hpp"

#include <sys/auxv.h>

#include <algorithm>
#include <cstring>
#include <fstream>
#include <mutex>
#include <random>
#include <set>

#include "host/base/hash.hpp"

namespace skybid {
namespace {

/// Code that cannot be read is never known to be the same, so it gets a hash that no other run will.
std::string hash_file(const char* path) {
    std::ifstream file(path, std::ios::binary);
    Sha256 hash;
    std::string piece(1 << 16, '\0');
    while (file.read(piece.data(), static_cast<std::streamsize>(piece.size())).gcount() > 0) {
        hash.add(std::string_view(piece).substr(0, file.gcount()));
    }
    if (!file.eof()) {
        std::random_device chance;
        hash.add(std::to_string(chance()) + " " + std::to_string(chance()));
    }
    return to_hex(hash.finish());
}

/// Empty if these ELF notes hold none.
std::string_view find_build_id(std::string_view notes, std::size_t alignment) {
    ElfW(Nhdr) note{};
    while (notes.size() >= sizeof note) {
        std::memcpy(&note, notes.data(), sizeof note);
        const std::size_t start = min(round_up(sizeof note + note.n_namesz, alignment), notes.size());
        if (note.n_type == NT_GNU_BUILD_ID && notes.substr(sizeof note).starts_with("GNU")) {
            return notes.substr(start, note.n_descsz);
        }
        notes.remove_prefix(min(round_up(start + note.n_descsz, alignment), notes.size()));
    }
    return {};
}

/// The linker's own hash where there is one, which spares reading a hundred megabytes of system libraries.
std::string hash_library(const dl_phdr_info& library) {
    for (const ElfW(Phdr) & segment : std::span(library.dlpi_phdr, library.dlpi_phnum)) {
        if (segment.p_type != PT_NOTE) {
            continue;
        }
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as integers
        const auto* notes = reinterpret_cast<const char*>(library.dlpi_addr + segment.p_vaddr);
        const std::string_view id = find_build_id({notes, segment.p_memsz}, max<std::size_t>(segment.p_align, 4));
        if (!id.empty()) {
            return to_hex(as_bytes(id));
        }
    }
    return hash_file(library.dlpi_name);
}

int list_library(dl_phdr_info* library, std::size_t /*size*/, void* list) {
    const bool is_executable = library->dlpi_name[0] == '\0';
    const bool is_the_kernels = library->dlpi_addr == getauxval(AT_SYSINFO_EHDR);
    if (!is_executable && !is_the_kernels) {
        static_cast<std::vector<dl_phdr_info>*>(list)->push_back(*library);
    }
    return 0;
}

std::vector<dl_phdr_info> list_libraries() {
    std::vector<dl_phdr_info> libraries;
    dl_iterate_phdr(list_library, &libraries);
    return libraries;
}

/// Those that earlier commands of this process loaded.
struct OwnLibraries {
    std::mutex mutex;
    std::set<std::string> names;
};

OwnLibraries& own_libraries() {
    static OwnLibraries libraries;
    return libraries;
}

}  // namespace

LoadedCode::LoadedCode() : found_(list_libraries()) {}

LoadedCode::~LoadedCode() {
    const std::lock_guard lock(own_libraries().mutex);
    for (const dl_phdr_info& library : list_libraries()) {
        const auto is_it = [&](const dl_phdr_info& other) { return other.dlpi_addr == library.dlpi_addr; };
        if (std::none_of(found_.begin(), found_.end(), is_it)) {
            own_libraries().names.insert(library.dlpi_name);
        }
    }
}

std::string LoadedCode::hash_executable() { return hash_file("/proc/self/exe"); }

std::string LoadedCode::hash_libraries() const {
    const std::lock_guard lock(own_libraries().mutex);
    Sha256 hash;
    for (const dl_phdr_info& library : found_) {
        if (!own_libraries().names.contains(library.dlpi_name)) {
            hash.add(hash_library(library));
        }
    }
    return to_hex(hash.finish());
}

}  // namespace skybid
