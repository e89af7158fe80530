#include "gridfront/problems/series/distribution.hpp"

#include <numbers>

#include "support/catch.hpp"

namespace gridfront::testing {
namespace {

TEST_CASE("distributions: quantiles match SciPy's") {
  CHECK(quantile(Family::normal, {10, 2}, 0.9) == near(12.5631031310892));
  CHECK(quantile(Family::beta, {0.3, 0.1}, 0.1) == near(0.1751307446906118));
  CHECK(quantile(Family::beta, {0.3, 0.1}, 0.9) == near(0.4340479810021449));
  CHECK(quantile(Family::weibull, {6, 2}, 0.1) == near(3.380379633258164));
  CHECK(quantile(Family::weibull, {6, 2}, 0.9) == near(8.614357324045093));
  CHECK(quantile(Family::rayleigh, {6}, 0.9) == near(10.273398962302476));
}

TEST_CASE("distributions: no deviation gives the mean") {
  for (const Family family : {Family::normal, Family::weibull, Family::beta}) {
    for (const double mean : {0.0, 0.4, 1.0}) {
      CHECK_FALSE(impossible_moments(family, {mean, 0}));
      CHECK(quantile(family, {mean, 0}, 0.99) == mean);
    }
    CHECK(quantile(family, {0.4, 1e-9}, 0.99) == near(0.4, 1e-7));
  }
}

TEST_CASE("distributions: correlated samples keep their moments") {
  const std::vector<std::pair<Family, Moments>> cases = {
      {Family::normal, {-3, 2}},
      {Family::weibull, {6, 2}},
      {Family::rayleigh, {6, 6 * std::sqrt(4 / std::numbers::pi - 1)}},
      {Family::beta, {0.7, 0.2}}};
  RandomStream random({1});
  const std::vector<double> draws = correlated_uniforms(60000, 0.5, random);
  for (const auto& [family, moments] : cases) {
    double sum = 0;
    double squares = 0;
    for (const double draw : draws) {
      const double offset = (quantile(family, moments, draw) - moments.mean) / moments.deviation;
      sum += offset;
      squares += offset * offset;
    }
    CHECK(sum / 60000 == Approx(0).margin(0.025));
    CHECK(std::sqrt(squares / 60000) == Approx(1).margin(0.02));
  }
}

TEST_CASE("distributions: correlation falls by its factor with each hour") {
  for (const double correlation : {0.0, 0.8}) {
    RandomStream random({2});
    std::vector<double> scores = correlated_uniforms(100000, correlation, random);
    for (double& score : scores) score = quantile(Family::normal, {0, 1}, score);
    for (const std::size_t lag : {1, 3}) {
      double products = 0;
      for (std::size_t i = lag; i < scores.size(); ++i) products += scores[i] * scores[i - lag];
      CHECK(products / 100000 == Approx(std::pow(correlation, lag)).margin(0.03));
    }
  }
}

TEST_CASE("distributions: impossible moments are rejected with the reason") {
  const auto reason = [](Family family, const Moments& moments) {
    return impossible_moments(family, moments).value_or("");
  };
  CHECK_THAT(reason(Family::normal, {1, -1}), ContainsSubstring("deviation must not be negative"));
  CHECK_THAT(reason(Family::rayleigh, {-1}), ContainsSubstring("mean must not be negative"));
  CHECK_THAT(reason(Family::weibull, {0, 1}), ContainsSubstring("must not exceed its mean"));
  CHECK_THAT(reason(Family::beta, {600, 100}), ContainsSubstring("mean must lie between 0 and 1"));
  CHECK_THAT(reason(Family::beta, {0.5, 0.5}), ContainsSubstring("a deviation below 0.5"));
  CHECK_THAT(reason(Family::beta, {0, 0.01}), ContainsSubstring("a deviation of 0"));

  CHECK_FALSE(impossible_moments(Family::beta, {0.5, 0.49}));
}

}  // namespace
}  // namespace gridfront::testing
