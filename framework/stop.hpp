#pragma once

namespace gridfront {

/// Asks all long work in the process to stop at its next step, or takes that back. A signal handler may call it.
void request_stop(bool is_wanted = true) noexcept;

[[nodiscard]] bool stop_requested() noexcept;

}  // namespace gridfront
