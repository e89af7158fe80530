#pragma once

#include <string>

#include "gridfront/problems/uncertainty/futures.hpp"

namespace gridfront {

/// Offers the reader's Inputs the tables that `gridfront scenarios` writes.
void exhibit_futures(const FutureSets& made, bool by_day, const std::string& reducer, const SeriesReader& reader);

}  // namespace gridfront
