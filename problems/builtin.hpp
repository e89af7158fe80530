#pragma once

namespace gridfront {

class Registry;

void register_builtin_problems(Registry& registry);

}  // namespace gridfront
