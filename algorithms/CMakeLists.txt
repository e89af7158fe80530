gridfront_layer(algorithms
  builtin.cpp
  ga.cpp
  momvo.cpp
  nsga2.cpp
  operators/crossover.cpp
  operators/roulette.cpp
  operators/selection.cpp
  operators/variation.cpp
  operators/weights.cpp
  pso.cpp
  random.cpp)
target_link_libraries(gridfront_algorithms PUBLIC gridfront::framework PRIVATE Eigen3::Eigen)
gridfront_simd_sources(operators/crossover.cpp)
