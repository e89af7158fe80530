#pragma once

namespace gridfront {

/// Asks all long work in the process to stop at its next step. A signal handler may call it.
void request_stop() noexcept;

[[nodiscard]] bool stop_requested() noexcept;

}  // namespace gridfront
