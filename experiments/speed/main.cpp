#include <iostream>

#include "gridfront/experiments/speed/suites.hpp"

int main(int argc, char** argv) {
  try {
    const std::string suite = argc > 2 ? argv[1] : "";
    if (suite == "search") {
      gridfront::measure_search(argv[2], {argv + 3, argv + argc});
    } else if (suite == "exact") {
      gridfront::measure_exact(argv[2], {argv + 3, argv + argc});
    } else if (suite == "study") {
      gridfront::measure_study(argv[2], {argv + 3, argv + argc});
    } else if (suite == "data") {
      gridfront::measure_data(argv[2], {argv + 3, argv + argc});
    } else {
      throw std::invalid_argument("usage: gridfront_speed search|exact|study|data CONFIG [KEY=VALUE]...");
    }
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return 2;
  }
}
