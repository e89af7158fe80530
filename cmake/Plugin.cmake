# Makes <name>.so from the sources. A study loads it with `plugins: [path/to/<name>.so]`.
function(gridfront_add_plugin name)
  add_library(${name} MODULE ${ARGN})
  target_link_libraries(${name} PRIVATE gridfront::gridfront)
  set_target_properties(${name} PROPERTIES PREFIX "" CXX_VISIBILITY_PRESET hidden)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES) # It will be timed against optimised code.
    target_compile_options(${name} PRIVATE -O2)
  endif()
endfunction()
