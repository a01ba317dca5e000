#include "examples/sealed_bid/model.hpp"
#include "host/cli/options.hpp"

int main(int argc, char** argv) {
    const auto make_models = [](const skybid::UserSchemes& /*externals*/) {
        return skybid::Models{skybid::sealed_bid::make_model()};
    };
    return skybid::cli::run_program(make_models, argc, argv);
}
