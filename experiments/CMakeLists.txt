gridfront_layer(experiments STATIC
  analysis/assessment.cpp
  analysis/breakdown.cpp
  analysis/designs.cpp
  analysis/findings.cpp
  analysis/idle.cpp
  analysis/table_file.cpp
  analysis/tables.cpp
  analysis/troubles.cpp
  cli/arguments.cpp
  cli/cli.cpp
  cli/command_table.cpp
  cli/completion_command.cpp
  cli/describe_commands.cpp
  cli/exact_command.cpp
  cli/init_command.cpp
  cli/inspect_command.cpp
  cli/invocation.cpp
  cli/progress.cpp
  cli/report_commands.cpp
  cli/result_commands.cpp
  cli/run_command.cpp
  cli/scenarios_command.cpp
  cli/simulate_command.cpp
  cli/summary.cpp
  execution/agenda.cpp
  execution/cluster.cpp
  execution/ranks.cpp
  execution/signals.cpp
  execution/work.cpp
  json.cpp
  process.cpp
  report/answer.cpp
  report/breakdown_tables.cpp
  report/design_figures.cpp
  report/design_tables.cpp
  report/figure.cpp
  report/gnuplot.cpp
  report/indicator_axis.cpp
  report/latex.cpp
  report/operation_figures.cpp
  report/page.cpp
  report/report.cpp
  report/scenario_figures.cpp
  report/search_figures.cpp
  report/sweep_figures.cpp
  report/text_tables.cpp
  results/admission.cpp
  results/baseline_files.cpp
  results/checksums.cpp
  results/config_json.cpp
  results/continuity.cpp
  results/csv_table.cpp
  results/lock.cpp
  results/manifest.cpp
  results/names.cpp
  results/proposal.cpp
  results/reader.cpp
  results/records.cpp
  results/store.cpp
  results/verify.cpp
  statistics/comparison.cpp
  statistics/convergence.cpp
  statistics/quantiles.cpp
  statistics/rank_tests.cpp
  study/baseline_plan.cpp
  study/case.cpp
  study/rehearsal.cpp
  study/runner.cpp
  study/schema.cpp
  study/source.cpp
  study/sweep.cpp
  wording.cpp)
target_link_libraries(gridfront_experiments
  PUBLIC gridfront::algorithms gridfront::problems
  PRIVATE Boost::program_options nlohmann_json::nlohmann_json)
gridfront_embed_examples(${CMAKE_CURRENT_BINARY_DIR}/examples.cpp)
target_sources(gridfront_experiments PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/examples.cpp)
set_source_files_properties(results/manifest.cpp PROPERTIES COMPILE_DEFINITIONS GRIDFRONT_VERSION="${PROJECT_VERSION}")

if(GRIDFRONT_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
if(GRIDFRONT_MPI AND MPI_CXX_FOUND)
  target_link_libraries(gridfront_experiments PRIVATE MPI::MPI_CXX)
  target_compile_definitions(gridfront_experiments PUBLIC GRIDFRONT_MPI)
endif()

add_executable(gridfront cli/main.cpp)
add_executable(gridfront::program ALIAS gridfront)
gridfront_configure(gridfront)
target_link_libraries(gridfront PRIVATE gridfront::experiments)
file(RELATIVE_PATH program_to_library ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(gridfront PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                                           INSTALL_RPATH $ORIGIN/${program_to_library})
if(TARGET gridfront_glpk) # Loaded, not linked, but wanted by whatever runs a study.
  add_dependencies(gridfront_experiments gridfront_glpk)
endif()

# Keeps, as `file` under share/, what the program prints for the remaining arguments.
function(gridfront_print_to file)
  get_filename_component(folder ${PROJECT_BINARY_DIR}/share/${file} DIRECTORY)
  file(MAKE_DIRECTORY ${folder})
  add_custom_command(TARGET gridfront POST_BUILD COMMAND gridfront ${ARGN} > ${PROJECT_BINARY_DIR}/share/${file} VERBATIM)
endfunction()
gridfront_print_to(gridfront/gridfront.schema.json schema)
gridfront_print_to(bash-completion/completions/gridfront completion bash)
gridfront_print_to(fish/vendor_completions.d/gridfront.fish completion fish)
gridfront_print_to(zsh/vendor-completions/_gridfront completion zsh)

if(GRIDFRONT_BENCHMARKS)
  add_subdirectory(speed)
endif()
