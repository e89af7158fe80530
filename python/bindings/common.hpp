// What the parts of the extension module gridfront._core share. The module is private: the package's Python code checks
// and converts the arguments, and gives the public interface.
#pragma once

#include <exception>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

namespace gridfront::detail::python {

namespace nb = nanobind;
using namespace nb::literals;

using WithoutGil = nb::call_guard<nb::gil_scoped_release>;

using VectorView = nb::ndarray<const double, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using MatrixView = nb::ndarray<const double, nb::ndim<2>, nb::c_contig, nb::device::cpu>;
using NumpyArray = nb::ndarray<nb::numpy, double>;

/// Hands the values over to NumPy, without a copy. It needs the GIL.
inline NumpyArray to_numpy(std::vector<double> values, std::initializer_list<std::size_t> shape) {
  auto held = std::make_unique<std::vector<double>>(std::move(values));
  held->reserve(1);  // An empty array needs an address too.
  double* data = held->data();
  const nb::capsule owner(held.release(), [](void* all) noexcept { delete static_cast<std::vector<double>*>(all); });
  return {data, shape, owner};
}

inline NumpyArray to_numpy(std::vector<double> values) {
  const std::size_t size = values.size();
  return to_numpy(std::move(values), {size});
}

/// A matrix with the row `row_of(item)` for each item.
template <class Items, class RowOf>
NumpyArray to_numpy_rows(const Items& items, std::size_t columns, const RowOf& row_of) {
  std::vector<double> values;
  values.reserve(items.size() * columns);
  for (const auto& item : items) {
    const std::span<const double> row = row_of(item);
    values.insert(values.end(), row.begin(), row.end());
  }
  return to_numpy(std::move(values), {items.size(), columns});
}

/// Carries a Python exception through the library. It is no std::exception, since a study would record that as one
/// failed run and go on.
struct PythonException {
  std::exception_ptr error;
};

/// A Python object that any thread may copy or destroy without the GIL.
class SharedObject {
 public:
  explicit SharedObject(nb::object object)
      : object_(new nb::object(std::move(object)), [](nb::object* held) {
          const nb::gil_scoped_acquire gil;
          delete held;
        }) {}

  /// Returns use(object), which runs with the GIL. A Python exception leaves it as a PythonException.
  template <class Use>
  auto with_gil(const Use& use) const {
    const nb::gil_scoped_acquire gil;
    try {
      return use(*object_);
    } catch (const nb::python_error&) {
      throw PythonException{std::current_exception()};  // NOLINT(misc-throw-by-value-catch-by-reference)
    }
  }

 private:
  std::shared_ptr<nb::object> object_;
};

void bind_user_types(nb::module_& module);
void bind_study(nb::module_& module);
void bind_problem(nb::module_& module);
void bind_results(nb::module_& module);

}  // namespace gridfront::detail::python
