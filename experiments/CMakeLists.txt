gridfront_layer(experiments STATIC
  cli/arguments.cpp
  cli/cli.cpp
  cli/describe_commands.cpp
  cli/exact_command.cpp
  cli/progress.cpp
  cli/result_commands.cpp
  cli/run_command.cpp
  cli/simulate_command.cpp
  cli/summary.cpp
  cli/wording.cpp
  process.cpp
  results/baseline_files.cpp
  results/config_json.cpp
  results/csv_table.cpp
  results/manifest.cpp
  results/names.cpp
  results/reader.cpp
  results/verify.cpp
  results/writer.cpp
  study/assessment.cpp
  study/baseline_plan.cpp
  study/runner.cpp
  study/statistics.cpp
  study/study.cpp)
target_link_libraries(gridfront_experiments
  PUBLIC gridfront::algorithms gridfront::problems
  PRIVATE Boost::program_options nlohmann_json::nlohmann_json)
set_source_files_properties(results/manifest.cpp PROPERTIES COMPILE_DEFINITIONS GRIDFRONT_VERSION="${PROJECT_VERSION}")

add_executable(gridfront cli/main.cpp)
gridfront_configure(gridfront)
target_link_libraries(gridfront PRIVATE gridfront::experiments)
file(RELATIVE_PATH program_to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(gridfront PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                                           INSTALL_RPATH $ORIGIN/${program_to_library})
install(TARGETS gridfront)
if(TARGET gridfront_glpk) # Loaded, not linked, but wanted by whatever runs a study.
  add_dependencies(gridfront_experiments gridfront_glpk)
endif()

if(GRIDFRONT_BENCHMARKS)
  add_subdirectory(speed)
endif()
