// Failures that come from the machine. Mistakes in the user's input are InputErrors, in errors.hpp.
#pragma once

#include <stdexcept>

namespace gridfront {

/// A result could not be written, for example because the disk is full. The results of the runs that had finished stay
/// on disk.
class WriteError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A plugin is missing, damaged, or built for another version of gridfront.
class PluginError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace gridfront
