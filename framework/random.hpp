#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace gridfront {

/// What a stream is for. Streams of different purposes never overlap.
enum class Purpose : std::uint32_t { variation, selection, archive, data };

/// Names a stream. Its numbers depend on this alone, not on which thread draws them or when.
struct StreamKey {
  std::uint64_t seed = 0;
  Purpose purpose = Purpose::variation;
  std::uint64_t generation = 0;
  std::uint32_t member = 0;
};

/// Counter-based random numbers (Threefry-4x32-20), one 32-bit word a draw.
class RandomStream {
 public:
  static constexpr std::size_t draws_per_refill = 64;

  explicit RandomStream(const StreamKey& key) : key_(key) {}

  /// Uniform between 0 and 1, and never either.
  double uniform() {
    if (next_ == draws_per_refill) refill();
    return buffer_[next_++];
  }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }
  /// With a mean of 0 and a standard deviation of 1.
  double normal();
  bool chance(double probability) { return uniform() < probability; }
  /// One of 0 to count - 1.
  std::size_t index(std::size_t count) { return static_cast<std::size_t>(uniform() * static_cast<double>(count)); }

  /// The same numbers as calling uniform() for each element, but made in SIMD lanes.
  void fill(std::span<double> draws);

  template <class T>
  void shuffle(std::span<T> items) {
    for (std::size_t left = items.size(); left > 1; --left) std::swap(items[left - 1], items[index(left)]);
  }

 private:
  void refill();

  StreamKey key_;
  std::uint32_t refills_ = 0;
  std::size_t next_ = draws_per_refill;
  std::array<double, draws_per_refill> buffer_{};
};

}  // namespace gridfront
