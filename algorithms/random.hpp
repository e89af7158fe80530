#pragma once

namespace gridfront {

class Registry;

/// `random`: uniform sampling, the floor that every comparison needs.
void register_random_search(Registry& registry);

}  // namespace gridfront
