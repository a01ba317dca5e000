#include <algorithm>
#include <csignal>
#include <functional>

#include "host/cli/console.hpp"
#include "host/cli/options.hpp"
#include "host/engine/ranks.hpp"
#include "host/external/scheme.hpp"
#include "host/io/input_text.hpp"

namespace skybid::cli {
namespace {

constexpr int failed = 1;
constexpr int bad_input = 2;

template <class Work>
int status_of(Work work) {
    try {
        return work();
    } catch (const Stopped& stop) {
        tell(stop.what());
        return by_signal + stop.signal;
    } catch (const InputError& error) {
        complain(valid_utf8(error.what()));
        return bad_input;
    } catch (const std::bad_alloc&) {
        complain("out of memory; use fewer threads, a smaller batch or a smaller market");
    } catch (const std::exception& error) {
        complain(valid_utf8(error.what()));
    }
    return failed;
}

int lead(const MakeModels& make_models, const Models& models, const Names& arguments, Cluster* cluster) {
    Context context{make_models, models, {}, program_name(), cluster};
    for (const std::string& argument : arguments) {
        context.command_line += argument == "--overwrite" ? "" : " " + shell_word(argument);
    }
    context.command_line = valid_utf8(context.command_line);
    const Command command = parse_arguments(arguments, context.options);
    const auto names_schemes = [](const std::string& word) {
        return word == "--schemes" || word.starts_with("--schemes=");
    };
    if (std::count_if(arguments.begin(), arguments.end(), names_schemes) > 1) {
        warn("--schemes stands twice, and only the last counts; give one list, as in --schemes a,b");
    }
    return command == nullptr ? 0 : command(context);
}

}  // namespace

int run_program(const MakeModels& make_models, int argc, const char* const* argv) {
    static_cast<void>(
        std::signal(SIGXFSZ, SIG_IGN));  // So that a file size limit is an error with a name, like a full disk.
    return status_of([&] {
        const Models models = make_models({});
        const std::unique_ptr<Cluster> cluster = Cluster::join();
        if (cluster && cluster->rank > 0) {
            StopFlag stop;
            const SignalScope signals(stop, [] {});
            const auto with_externals = [&](const std::vector<ExternalCommand>& commands) {
                UserSchemes schemes;
                for (const ExternalCommand& command : commands) {
                    schemes.push_back(external::Scheme(command).as_user_scheme());
                }
                return schemes.empty() ? models : make_models(schemes);
            };
            follow(*cluster, with_externals, stop);
            return 0;
        }
        const int status = status_of(
            [&] { return lead(make_models, models, Names(argv + min(argc, 1), argv + argc), cluster.get()); });
        if (cluster) {
            dismiss_ranks(*cluster);
        }
        return status;
    });
}

}  // namespace skybid::cli
