#include <ucontext.h>

#include <atomic>
#include <csignal>
#include <functional>

#include "bench/rigs.hpp"

// How near the kernels come to the most vector instructions that this core can do. An item is a thousand of them, so
// the column of speed-ups gives each kernel's share of the peak.
#ifdef __x86_64__
namespace skybid::bench {
namespace {

std::atomic<long>& wide_instructions() {
    static std::atomic<long> count;
    return count;
}

/// By its VEX or EVEX prefix, whether the next instruction works on 256 bits or more.
void inspect_next(int /*signal*/, siginfo_t* /*info*/, void* context) {
    const greg_t address = static_cast<ucontext_t*>(context)->uc_mcontext.gregs[REG_RIP];
    const auto* code = reinterpret_cast<const u8*>(address);  // NOLINT(performance-no-int-to-ptr)
    const int width = code[0] == 0xc5   ? code[1] & 4
                      : code[0] == 0xc4 ? code[2] & 4
                      : code[0] == 0x62 ? code[3] & 0x60
                                        : 0;
    wide_instructions() += width != 0 ? 1 : 0;
}

/// Steps through the work one instruction at a time, since a virtual machine has no hardware counters.
double count_thousands(const std::function<void()>& work) {
    struct sigaction action {};
    action.sa_sigaction = inspect_next;
    action.sa_flags = SA_SIGINFO;
    sigaction(SIGTRAP, &action, nullptr);
    constexpr u64 trap_flag = 0x100;
    wide_instructions() = 0;
    __builtin_ia32_writeeflags_u64(__builtin_ia32_readeflags_u64() | trap_flag);
    work();
    __builtin_ia32_writeeflags_u64(__builtin_ia32_readeflags_u64() & ~trap_flag);
    return static_cast<double>(wide_instructions()) / 1000;
}

/// Independent chains, half of multiply-adds and half of additions.
void peak() {
    for (int i = 0; i < 2000; ++i) {
        asm volatile(
            ".irp n,0,1,2,3,4,5,6,7\n vfmadd231ps %%ymm15, %%ymm15, %%ymm\\n\n .endr\n"
            ".irp n,8,9,10,11,12,13,14,14\n vaddps %%ymm15, %%ymm15, %%ymm\\n\n .endr" ::
                : "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7", "xmm8", "xmm9", "xmm10", "xmm11",
                  "xmm12", "xmm13", "xmm14");
    }
    asm volatile("vzeroupper");
}

void add_rate(const std::string& name, const std::function<std::function<void()>()>& prepare) {
    add(
        "vector_rate/" + name,
        [prepare, thousands = std::make_shared<double>()](benchmark::State& /*state*/) {
            const std::function<void()> work = prepare();
            if (*thousands <= 0) {
                *thousands = count_thousands(work);
            }
            return [work, thousands] {
                work();
                return *thousands;
            };
        },
        many_repetitions);
}

void add_all() {
    if (best_instruction_set() == InstructionSet::baseline) {
        return;
    }
    add_rate("peak", [] { return peak; });
    add_rate("satisfaction", [] {
        return [rig = std::make_shared<AuctionRig>(Device{})] { rig->store.launch_satisfaction(rig->count); };
    });
    add_rate("genetic_pricing",
             [] { return [rig = std::make_shared<PricingRig>(Device{}, "genetic")] { rig->store.launch_search(1); }; });
}

const Registration registration(add_all);

}  // namespace
}  // namespace skybid::bench
#endif
