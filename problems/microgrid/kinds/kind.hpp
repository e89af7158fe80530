// The kinds of renewable source and of store that a microgrid can have. A kind declares its keys, and translates them
// into the general description of site.hpp, which the simulation, the checker and the exact model share.
//
// To add a kind, write one file like hydrogen.cpp, and list it in problems/CMakeLists.txt.
#pragma once

#include "gridfront/framework/config/option.hpp"
#include "gridfront/problems/microgrid/site.hpp"
#include "gridfront/problems/series/series.hpp"

namespace gridfront::detail::problems::microgrid {

struct Kind {
  /// A section, whose name is the component's `type`.
  Option (*declare)() = nullptr;
  /// Adds the component's parameters, its Source or StoreSpec, and its assets.
  void (*add)(const Config& keys, Site& site) = nullptr;
  /// Reads a source's output for each unit of its size in one scenario. It is null for a store.
  SourceOutput (*read_output)(const Config& keys, SeriesReader& reader) = nullptr;
};

/// A constant of this type in a kind's file makes that kind known when the library is loaded.
class KindRegistration {
 public:
  explicit KindRegistration(Kind kind) noexcept;
};

/// Declare `renewables` and `storage`, with every known kind.
[[nodiscard]] Option sources_option();
[[nodiscard]] Option stores_option();

/// The kind of one entry of `renewables` or `storage`.
[[nodiscard]] const Kind& kind_of(const Config& component);

}  // namespace gridfront::detail::problems::microgrid
