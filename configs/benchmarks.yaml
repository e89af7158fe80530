# The algorithms on the standard test problems, whose true fronts are known.
name: benchmarks

cases:                    # each replaces the whole problem
  zdt1: {problem: zdt1}
  zdt2: {problem: zdt2}
  zdt3: {problem: zdt3}
  zdt4: {problem: zdt4}
  zdt6: {problem: zdt6}
  dtlz1: {problem: dtlz1}
  dtlz2: {problem: dtlz2}
  tnk: {problem: tnk}
  sphere: {problem: sphere}
  rastrigin: {problem: rastrigin}
  rosenbrock: {problem: rosenbrock}

algorithms: [momvo, pso, ga, nsga2, random]
seeds: 10
budget: {evaluations: 20000}
archive: {size: 100}
