gridfront_layer(framework
  config/check.cpp
  config/config.cpp
  config/describe.cpp
  config/option.cpp
  config/override.cpp
  config/yaml.cpp
  encoding.cpp
  errors.cpp
  files.cpp
  inputs.cpp
  pareto/archive.cpp
  pareto/compromise.cpp
  pareto/dominance.cpp
  pareto/hypervolume.cpp
  pareto/indicators.cpp
  problem.cpp
  random.cpp
  registry.cpp
  search/blocks.cpp
  search/driver.cpp
  search/threads.cpp
  simd/math.cpp
  simd/target.cpp
  text.cpp)
target_include_directories(gridfront_framework SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR} ${XXHASH_INCLUDE_DIR})
target_link_libraries(gridfront_framework PUBLIC fmt::fmt hwy::hwy PRIVATE Eigen3::Eigen TBB::tbb yaml-cpp::yaml-cpp)
set_source_files_properties(random.cpp search/driver.cpp PROPERTIES COMPILE_OPTIONS -ftree-vectorize)
gridfront_simd_sources(random.cpp simd/target.cpp)
