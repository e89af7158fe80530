#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

namespace gridfront {

/// Where in the user's input something stands.
struct SourceLocation {
  std::string file;
  std::size_t line = 0;  ///< From 1; 0 where there is none, as on the command line.
};

using Place = SourceLocation;  ///< Its name in release 1.0.

/// "file:line: message", the form that editors can jump to.
[[nodiscard]] std::string locate(const SourceLocation& place, std::string_view message);

/// A mistake that the user can fix by changing the input. The command exits with status 2 on it.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& message) : std::runtime_error(message) {}
  InputError(const SourceLocation& place, std::string_view message) : std::runtime_error(locate(place, message)) {}
};

}  // namespace gridfront
