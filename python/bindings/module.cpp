#include "gridfront/experiments/results/manifest.hpp"
#include "gridfront/gridfront.hpp"

#include "common.hpp"

namespace gridfront::detail::python {
namespace {

/// A message may quote a path or a cell that is not UTF-8.
void set_error(PyObject* type, std::string_view message) {
  const nb::object text = nb::steal(PyUnicode_DecodeUTF8(message.data(), std::ssize(message), "backslashreplace"));
  PyErr_SetObject(type, text.ptr());
}

void translate_exception(const std::exception_ptr& exception, void* input_error_type) {
  try {
    std::rethrow_exception(exception);
  } catch (const PythonException& carried) {
    try {
      std::rethrow_exception(carried.error);
    } catch (nb::python_error& error) {
      error.restore();
    }
  } catch (const InputError& error) {
    set_error(static_cast<PyObject*>(input_error_type), error.what());
  } catch (const PluginError& error) {
    set_error(PyExc_ImportError, error.what());
  } catch (const WriteError& error) {
    set_error(PyExc_OSError, error.what());
  }
}

void bind_all(nb::module_& module) {
  nb::set_leak_warnings(false);  // A user's function may refer to the results that refer to it.
  module.attr("version") = std::string(experiments::program_version());
  // The reference is never given up, as the translator may run until the process ends.
  const nb::handle input_error = nb::object(nb::module_::import_("gridfront._errors").attr("InputError")).release();
  nb::register_exception_translator(translate_exception, input_error.ptr());
  bind_user_types(module);
  bind_study(module);
  bind_problem(module);
  bind_results(module);
}

}  // namespace
}  // namespace gridfront::detail::python

NB_MODULE(_core, module) {  // NOLINT: the macro's own names and parameter.
  gridfront::detail::python::bind_all(module);
}
