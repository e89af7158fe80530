find_package(benchmark REQUIRED)
find_library(PAGMO_LIBRARY pagmo REQUIRED)

add_executable(gridfront_speed
  timed_run.cpp control.cpp exact.cpp instructions.cpp main.cpp microgrid.cpp pagmo_run.cpp peers.cpp scalar_site.cpp
  scalar_year.cpp search.cpp study.cpp timings.cpp)
add_dependencies(gridfront_speed gridfront)
gridfront_configure(gridfront_speed)
target_link_libraries(gridfront_speed PRIVATE gridfront::experiments benchmark::benchmark ${PAGMO_LIBRARY})
target_compile_definitions(gridfront_speed PRIVATE GRIDFRONT_PYMOO_ENTRANT="${CMAKE_CURRENT_SOURCE_DIR}/pymoo_entrant.py")
set_target_properties(gridfront_speed PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The peers need not repeat bit for bit, so their simulation gets what makes it fastest on this machine.
set_source_files_properties(scalar_site.cpp scalar_year.cpp PROPERTIES COMPILE_OPTIONS
  "-O3;-march=native;-ffp-contract=fast;-ffinite-math-only;-fno-signed-zeros")
