#include "kernels/core/launch_trace.hpp"

#include <string_view>

namespace skybid {

LaunchTrace::LaunchTrace(Stream& stream) : stream_(stream) {
    stream_.on_buffer = [this](const std::shared_ptr<Memory>& memory, std::size_t bytes) {
        buffers_.push_back({memory, bytes});
    };
    stream_.on_launch = [this](const char* kernel) { record(kernel); };
}

LaunchTrace::~LaunchTrace() {
    stream_.on_buffer = nullptr;
    stream_.on_launch = nullptr;
}

void LaunchTrace::record(const char* kernel) {
    std::size_t digest = 0;
    for (const Watched& buffer : buffers_) {
        if (const std::shared_ptr<Memory> memory = buffer.memory.lock()) {
            memory->download(buffer.bytes);
            stream_.wait();
            const std::string_view bytes(static_cast<const char*>(memory->for_host()), buffer.bytes);
            digest = digest * 31 + std::hash<std::string_view>{}(bytes);
        }
    }
    steps_.push_back({kernel, digest});
}

}  // namespace skybid
