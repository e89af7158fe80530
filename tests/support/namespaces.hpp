// Lets the tests name the internals of every layer, and of dispatch, without qualification. The tests of the other
// problems are in those problems' own namespaces.
#pragma once

namespace gridfront {
namespace detail {
namespace algorithms {}
namespace experiments {}
namespace problems::dispatch {}
}  // namespace detail

namespace testing {
using namespace detail;
using namespace detail::algorithms;
using namespace detail::experiments;
using namespace detail::problems;
using namespace detail::problems::dispatch;
}  // namespace testing
}  // namespace gridfront
