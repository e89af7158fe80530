#pragma once

namespace gridfront {

class Registry;

void register_builtin_algorithms(Registry& registry);

}  // namespace gridfront
