// Random numbers that do not depend on threads. A counter-based generator computes each number from a key and a
// position, so every candidate can have a stream of its own (Salmon and others, 2011).
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace gridfront {

/// What a stream is used for. The purposes are making candidates, selecting among them in Algorithm::tell(), breaking
/// ties when an archive is pruned, and generating input data. Streams with different purposes never overlap.
enum class Purpose : std::uint32_t { variation, selection, archive, data };

/// Identifies a stream. Its numbers depend on this key alone, and not on which thread draws them or when.
struct StreamKey {
  std::uint64_t seed = 0;
  Purpose purpose = Purpose::variation;
  std::uint64_t generation = 0;
  std::uint32_t member = 0;  ///< Such as a candidate's index within its generation.
};

/// A stream of random numbers from the generator Threefry-4x32-20. Each draw uses one 32-bit word.
class RandomStream {
 public:
  static constexpr std::size_t draws_per_refill = 64;

  explicit RandomStream(const StreamKey& key) : key_(key) {}

  /// Uniform on the open interval from 0 to 1.
  double uniform() {
    if (next_ == draws_per_refill) refill();
    return buffer_[next_++];
  }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }
  /// Normally distributed, with mean 0 and standard deviation 1.
  double normal();
  /// Returns true with the given probability.
  bool chance(double probability) { return uniform() < probability; }
  /// A uniform whole number from 0 to count - 1.
  std::size_t index(std::size_t count) { return static_cast<std::size_t>(uniform() * static_cast<double>(count)); }

  /// Gives the same numbers as calling uniform() for each element, but faster.
  void fill(std::span<double> draws);

  /// The Fisher-Yates shuffle.
  template <class T>
  void shuffle(std::span<T> items) {
    for (std::size_t left = items.size(); left > 1; --left) std::swap(items[left - 1], items[index(left)]);
  }

 private:
  /// Computes the stream's next `draws_per_refill` numbers into `buffer_`.
  void refill();

  StreamKey key_;
  std::uint32_t refills_ = 0;
  std::size_t next_ = draws_per_refill;
  std::array<double, draws_per_refill> buffer_{};
};

}  // namespace gridfront
