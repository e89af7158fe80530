# Writes a source file that holds every study in configs/, so that `gridfront init` works wherever the program is.
function(gridfront_embed_examples output)
  file(GLOB studies CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/configs/*.yaml)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${studies})
  set(entries "")
  foreach(study IN LISTS studies)
    get_filename_component(name ${study} NAME_WLE)
    file(READ ${study} text)
    string(APPEND entries "      Example{\"${name}\", R\"yaml(${text})yaml\"},\n")
  endforeach()
  file(CONFIGURE OUTPUT ${output} @ONLY CONTENT [[
#include "gridfront/experiments/cli/examples.hpp"

#include <array>

namespace gridfront::detail::experiments::cli {

std::span<const Example> shipped_examples() {
  static constexpr std::array examples = {
@entries@  };
  return examples;
}

}  // namespace gridfront::detail::experiments::cli
]])
endfunction()
