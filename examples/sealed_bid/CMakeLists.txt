# A model uses skybid's internal headers, so it is built within the checkout.
set(sources main.cpp model.cpp schemes.cpp audit.cpp)
add_executable(sealed_bid ${sources})
target_link_libraries(sealed_bid PRIVATE skybid_core)
skybid_unite(sealed_bid sealed_bid ${sources})
skybid_optimise(sealed_bid -Og)
