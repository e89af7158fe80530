// Errors in the user's input, which name the file and the line.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

namespace gridfront {

/// A position in the user's input.
struct SourceLocation {
  std::string file;
  std::size_t line = 0;  ///< Counted from 1. It is 0 where there are no lines, as on the command line.
};

using Place = SourceLocation;  ///< Its name in release 1.0.

/// Formats a message as "file:line: message", the form that editors can jump to.
[[nodiscard]] std::string locate(const SourceLocation& place, std::string_view message);

/// A mistake that the user can fix by changing the input. The command exits with status 2 on it.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& message) : std::runtime_error(message) {}
  InputError(const SourceLocation& place, std::string_view message) : std::runtime_error(locate(place, message)) {}
};

}  // namespace gridfront
