#pragma once

namespace gridfront {

/// While it lasts, Ctrl-C or SIGTERM requests a stop. Another, two seconds or more later, ends the process as usual.
class StopOnSignal {
 public:
  StopOnSignal();
  StopOnSignal(const StopOnSignal&) = delete;
  StopOnSignal& operator=(const StopOnSignal&) = delete;
  ~StopOnSignal();

 private:
  using Handler = void (*)(int);

  Handler on_interrupt_;
  Handler on_terminate_;
};

}  // namespace gridfront
