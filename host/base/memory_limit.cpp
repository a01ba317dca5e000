#include "host/base/memory_limit.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include "host/base/control_group.hpp"
#include "host/base/error.hpp"
#include "host/base/format.hpp"
#include "host/base/text.hpp"
#include "kernels/core/portable.hpp"

namespace skybid {
namespace {

double read_limit() {
    double limit = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGE_SIZE));
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
        if (rlimit own{}; getrlimit(resource, &own) == 0 && own.rlim_cur != RLIM_INFINITY) {
            limit = min(limit, static_cast<double>(own.rlim_cur));
        }
    }
    return min(limit, read_group_limits().memory_bytes);
}

}  // namespace

double memory_limit_bytes() {
    static const double limit = read_limit();
    return limit;
}

void require_memory(double bytes, std::string_view what) {
    // The rest is for the program itself, its threads and the system.
    if (bytes > 0.75 * memory_limit_bytes()) {
        reject("{} needs about {} of memory, and this process may use {}; make it smaller", what, format_bytes(bytes),
               format_bytes(memory_limit_bytes()));
    }
}

}  // namespace skybid
