#include "gridfront/experiments/execution/cluster.hpp"

#include <algorithm>
#include <mutex>
#include <sstream>
#include <thread>
#include <utility>

#include <fmt/core.h>

#include "gridfront/framework/search/threads.hpp"
#include "gridfront/framework/stop.hpp"

// The first rank sends "<fingerprint> <folder>", or nothing to call it all off. Each other rank then sends
// "next <phase> <tally>" and gets a task or nothing, until it sends "end <how> <error>".

namespace gridfront {
namespace {

std::string rest_of(std::istringstream& words) {
  words >> std::ws;
  return {std::istreambuf_iterator<char>(words), {}};
}

std::string reply_to(std::istringstream& request, const Work& work, Agenda& agenda) {
  int phase = 0;
  Tally tally;
  request >> phase >> tally.baselines >> tally.runs >> tally.evaluations >> tally.resumed_evaluations;
  work.on_progress(tally);
  const std::optional<Task> task = agenda.next(static_cast<Phase>(phase));
  return task ? fmt::format("{} {} {}", task->case_index, task->index, task->peers) : "";
}

/// Returns the first error of another rank.
std::exception_ptr serve(std::size_t others, const Work& work, Agenda& agenda) {
  std::exception_ptr error;
  while (others > 0) {
    const auto [from, text] = Ranks::receive();
    std::istringstream words(text);
    std::string word;
    if (words >> word && word == "next") {
      Ranks::send(from, reply_to(words, work, agenda));
      continue;
    }
    --others;
    words >> word;
    if (word == "stopped") request_stop();
    if (error || (word != "refused" && word != "failed")) continue;
    agenda.close();
    const std::string message = fmt::format("on rank {}: {}", from, rest_of(words));
    error = word == "refused" ? std::make_exception_ptr(InputError(message))
                              : std::make_exception_ptr(std::runtime_error(message));
  }
  return error;
}

/// Asks the first rank for tasks, and tells it with each request what has been done since the last.
class Requests {
 public:
  void add(const Tally& tally) {
    const std::scoped_lock lock(tally_mutex_);
    untold_ += tally;
  }

  std::optional<Task> next(Phase phase) {
    const Tally tally = take();
    const std::scoped_lock lock(line_mutex_);
    Ranks::send(0, fmt::format("next {} {} {} {} {}", static_cast<int>(phase), tally.baselines, tally.runs,
                               tally.evaluations, tally.resumed_evaluations));
    std::istringstream reply(Ranks::receive().text);
    Task task;
    return reply >> task.case_index >> task.index >> task.peers ? std::optional(task) : std::nullopt;
  }

 private:
  Tally take() {
    const std::scoped_lock lock(tally_mutex_);
    return std::exchange(untold_, {});
  }

  std::mutex tally_mutex_;
  std::mutex line_mutex_;
  Tally untold_;
};

ResultStore shared_store(const std::string& call) {
  std::istringstream words(call);
  std::string fingerprint;
  words >> fingerprint;
  const std::string folder = rest_of(words);
  try {
    ResultStore store(folder);
    if (store.manifest().fingerprint() == fingerprint) return store;
  } catch (const InputError& error) {
    throw InputError(
        fmt::format("{}. All ranks must share the result folder; otherwise use --shard and merge", error.what()));
  }
  throw InputError({folder}, "holds another study here; all ranks must share the result folder");
}

}  // namespace

Cluster::~Cluster() {
  if (has_met_others_) return;
  for (std::size_t rank = 1; leads() && rank < size(); ++rank) Ranks::send(rank, "");
  if (!leads() && !Ranks::receive().text.empty()) Ranks::send(0, "end refused it could not start");
}

std::size_t Cluster::fair_threads() const {
  const std::size_t share = std::max<std::size_t>(1, std::thread::hardware_concurrency() / ranks_.on_this_machine());
  return size() == 1 ? available_threads() : std::min(available_threads(), share);
}

void Cluster::lead(Work work, Agenda& agenda) {
  const std::string call = fmt::format("{} {}", work.store.manifest().fingerprint(),
                                       std::filesystem::absolute(work.store.folder()).string());
  has_met_others_ = true;
  for (std::size_t rank = 1; rank < size(); ++rank) Ranks::send(rank, call);

  work.next = [&](Phase phase) { return agenda.next(phase); };
  std::exception_ptr error;
  {
    const std::jthread server([&] { error = serve(size() - 1, work, agenda); });
    try {
      do_work(work);
    } catch (...) {
      agenda.close();
      throw;
    }
  }
  if (error) std::rethrow_exception(error);
}

void Cluster::follow(const std::function<Registry()>& load_registry, double checkpoint_s,
                     const std::function<void(const std::string&)>& on_notice) {
  const std::string call = Ranks::receive().text;
  has_met_others_ = true;
  if (call.empty()) return;
  try {
    const ResultStore store = shared_store(call);
    const Registry registry = load_registry();
    Requests requests;
    do_work({store, registry, checkpoint_s, [&](Phase phase) { return requests.next(phase); },
             [&](const Tally& tally) { requests.add(tally); }, on_notice});
    Ranks::send(0, stop_requested() ? "end stopped" : "end done");
  } catch (const InputError& error) {
    Ranks::send(0, fmt::format("end refused {}", error.what()));
  } catch (const std::exception& error) {
    Ranks::send(0, fmt::format("end failed {}", error.what()));
  }
}

}  // namespace gridfront
