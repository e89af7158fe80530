#include <csignal>
#include <iostream>

#include <unistd.h>

#include "gridfront/experiments/cli/cli.hpp"

int main(int argc, char** argv) {
  // A limit on the size of files then gives an error like a full disk's, instead of ending the process.
  std::signal(SIGXFSZ, SIG_IGN);
  const gridfront::detail::experiments::cli::Console console{std::cout, std::cerr, isatty(STDERR_FILENO) != 0};
  return static_cast<int>(gridfront::detail::experiments::cli::run_cli({argv + 1, argv + argc}, console));
}
