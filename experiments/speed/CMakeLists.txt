find_package(benchmark REQUIRED)

add_executable(gridfront_speed exact.cpp main.cpp search.cpp study.cpp timings.cpp)
add_dependencies(gridfront_speed gridfront)
gridfront_configure(gridfront_speed)
target_link_libraries(gridfront_speed PRIVATE gridfront::experiments benchmark::benchmark)
set_target_properties(gridfront_speed PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
