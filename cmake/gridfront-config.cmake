# find_package(gridfront) gives the targets gridfront::gridfront and gridfront::program, and gridfront_add_plugin().
include(${CMAKE_CURRENT_LIST_DIR}/gridfront-targets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/Plugin.cmake)
