cmake_minimum_required(VERSION 3.21)
project(gridfront VERSION 0.1.0 DESCRIPTION "Metaheuristics for energy systems" LANGUAGES CXX)

option(GRIDFRONT_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(GRIDFRONT_BENCHMARKS "Build the speed benchmarks (needs Google Benchmark)" OFF)
option(GRIDFRONT_GLPK "Build the exact baseline's plugin, which falls under GLPK's GPL" ON)
option(GRIDFRONT_MPI "Let mpirun spread a study, if Open MPI is installed" ON)
option(GRIDFRONT_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
if(PROJECT_IS_TOP_LEVEL) # The hot loops are written in lanes or marked, so -O3 would mostly lengthen the build.
  string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Examples.cmake)
include(cmake/Layers.cmake)

add_subdirectory(framework)
add_subdirectory(algorithms)
add_subdirectory(problems)
add_subdirectory(experiments)

if(GRIDFRONT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
