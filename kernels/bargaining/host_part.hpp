#pragma once

#include "kernels/bargaining/trial.hpp"
#include "kernels/core/stop_flag.hpp"

namespace skybid::bargaining {

/// Follows one trial as it runs on the host.
class Watcher {
  public:
    virtual ~Watcher() = default;

    /// After the matching, in a slot that has bidders.
    virtual void matched(const Trial& /*trial*/, int /*slot*/) {}
    virtual void starting(const Trial& trial, const Choice& choice, int slot) = 0;

    /// The server's `step` is chosen, and not yet taken.
    virtual void flying(const Trial& trial, int server, int epoch) = 0;
};

/// The host's part in a trial. On a GPU it has none.
struct HostPart {
    Watcher* watcher = nullptr;
    const StopFlag* stop = nullptr;

    SKYBID_HD void heed_stop() const {
#ifndef __CUDA_ARCH__
        check_stop(stop);
#endif
    }

    template <class Event, class... Arguments>
    SKYBID_HD void tell([[maybe_unused]] Event event, [[maybe_unused]] const Arguments&... arguments) const {
#ifndef __CUDA_ARCH__
        if (watcher != nullptr) [[unlikely]] {
            (watcher->*event)(arguments...);
        }
#endif
    }
};

}  // namespace skybid::bargaining
