#pragma once

#include <cxxabi.h>
#include <nanobind/nanobind.h>
#include <unistd.h>

namespace skybid::python {

/// Lets go of the GIL while it lives. Once the interpreter is closing, Python ends a thread that asks for it back by
/// unwinding its stack, which would abort the process from a destructor. Such a thread waits for the end instead.
class ReleasedGil {
  public:
    ReleasedGil() = default;
    ReleasedGil(const ReleasedGil&) = delete;
    ReleasedGil& operator=(const ReleasedGil&) = delete;

    ~ReleasedGil() {
        try {
            PyEval_RestoreThread(state_);
        } catch (const abi::__forced_unwind&) {
            while (true) {
                pause();
            }
        }
    }

  private:
    PyThreadState* state_ = PyEval_SaveThread();
};

}  // namespace skybid::python
