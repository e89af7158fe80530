#pragma once

namespace gridfront {

class Registry;

/// `momvo`: the multi-objective multi-verse optimiser of Mirjalili and others (2017), corrected or as published.
void register_momvo(Registry& registry);

}  // namespace gridfront
