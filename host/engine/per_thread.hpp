#pragma once

#include <map>
#include <mutex>
#include <thread>

namespace skybid {

/// A workspace for each thread that asks for one. It spares every model oneTBB's heavy header.
template <class T>
class PerThread {
  public:
    /// The first call on a thread builds a T(arguments...).
    template <class... Arguments>
    [[nodiscard]] T& own(Arguments&... arguments) {
        const std::lock_guard lock(mutex_);
        return all_.try_emplace(std::this_thread::get_id(), arguments...).first->second;
    }

    /// While no thread uses its own.
    template <class Visit>
    void for_each(Visit visit) {
        for (auto& entry : all_) {
            visit(entry.second);
        }
    }

  private:
    std::mutex mutex_;
    std::map<std::thread::id, T> all_;
};

}  // namespace skybid
