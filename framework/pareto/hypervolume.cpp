#include <algorithm>
#include <map>

#include "gridfront/framework/pareto/dominance.hpp"
#include "gridfront/framework/pareto/indicators.hpp"

namespace gridfront::detail {
namespace {

/// The area that points dominate in the first two objectives, kept up to date as they arrive.
class Staircase {
 public:
  explicit Staircase(const Costs& reference) : x_limit_(reference[0]), y_limit_(reference[1]) {}

  void add(double x, double y) {
    auto next = corners_.upper_bound(x);
    double height = next == corners_.begin() ? y_limit_ : std::prev(next)->second;
    if (height <= y) return;
    double left = x;
    for (; next != corners_.end() && next->second >= y; next = corners_.erase(next)) {
      area_ += (next->first - left) * (height - y);
      left = next->first;
      height = next->second;
    }
    area_ += ((next == corners_.end() ? x_limit_ : next->first) - left) * (height - y);
    corners_[x] = y;
  }

  [[nodiscard]] double area() const { return area_; }

 private:
  std::map<double, double> corners_;
  double x_limit_;
  double y_limit_;
  double area_ = 0;
};

/// The hypervolume, by a sweep along the last objective. Each point adds its gain in cross-section, times its distance
/// to the reference in that objective.
double volume(std::vector<Costs> points, const Costs& reference) {
  if (points.empty()) return 0;
  const std::size_t last = points.front().size() - 1;
  std::ranges::stable_sort(points, {}, [&](const Costs& point) { return point[last]; });
  if (last == 0) return reference[0] - points.front()[0];

  double total = 0;
  if (last <= 2) {
    Staircase section(reference);
    for (const Costs& point : points) {
      const double before = section.area();
      section.add(point[0], point[1]);
      if (last == 2) total += (section.area() - before) * (reference[2] - point[2]);
    }
    return last == 2 ? total : section.area();
  }

  // The WFG algorithm (While, Bradstreet and Barone, 2012): a point's gain is its own box, less the volume that the
  // earlier points dominate within that box.
  for (std::size_t i = 0; i < points.size(); ++i) {
    std::vector<Costs> within(i, Costs(last));
    double box = 1;
    for (std::size_t axis = 0; axis < last; ++axis) {
      box *= reference[axis] - points[i][axis];
      for (std::size_t j = 0; j < i; ++j) within[j][axis] = std::max(points[j][axis], points[i][axis]);
    }
    total += (box - volume(non_dominated(std::move(within)), reference)) * (reference[last] - points[i][last]);
  }
  return total;
}

}  // namespace

double hypervolume(const std::vector<Costs>& points, const Costs& reference) {
  std::vector<Costs> inside;
  for (const Costs& point : points) {
    if (std::ranges::equal(point, reference, std::less{})) inside.push_back(point);
  }
  return volume(non_dominated(std::move(inside)), reference);
}

}  // namespace gridfront::detail
