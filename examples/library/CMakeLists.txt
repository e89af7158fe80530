cmake_minimum_required(VERSION 3.21)
project(beam LANGUAGES CXX)

# Uses an installed gridfront, unless -DGRIDFRONT_URL=<the URL or path of a git clone> asks to build one.
if(GRIDFRONT_URL)
  include(FetchContent)
  FetchContent_Declare(gridfront GIT_REPOSITORY ${GRIDFRONT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(gridfront)
else()
  find_package(gridfront 1 REQUIRED)
endif()

add_executable(beam beam.cpp)
target_link_libraries(beam PRIVATE gridfront::gridfront)
