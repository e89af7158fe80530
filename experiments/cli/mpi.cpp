#include "gridfront/experiments/cli/mpi.hpp"

#include <chrono>
#include <cstdlib>
#include <thread>

#ifdef GRIDFRONT_MPI
#include <mpi.h>
#endif

#include "gridfront/framework/errors.hpp"
#include "gridfront/framework/search/threads.hpp"
#include "gridfront/framework/text.hpp"

namespace gridfront::detail::experiments::cli {

namespace {

bool is_under_mpirun() {
  const char* size = std::getenv("OMPI_COMM_WORLD_SIZE");
  return size != nullptr && parse_number(size).value_or(0) > 1;
}

}  // namespace

std::size_t MpiCommunicator::default_threads() const {
  const std::size_t share = std::max<std::size_t>(1, std::thread::hardware_concurrency() / ranks_on_this_machine_);
  return size_ == 1 ? available_threads() : std::min(available_threads(), share);
}

#ifdef GRIDFRONT_MPI

MpiCommunicator::MpiCommunicator() {
  if (!is_under_mpirun()) return;
  int threading = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &threading);
  if (threading < MPI_THREAD_SERIALIZED) throw std::runtime_error("this MPI was built without support for threads");
  const auto ask = [](int (*question)(MPI_Comm, int*), MPI_Comm group) {
    int answer = 0;
    question(group, &answer);
    return static_cast<std::size_t>(answer);
  };
  rank_ = ask(MPI_Comm_rank, MPI_COMM_WORLD);
  size_ = ask(MPI_Comm_size, MPI_COMM_WORLD);
  MPI_Comm machine{};
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  ranks_on_this_machine_ = ask(MPI_Comm_size, machine);
  MPI_Comm_free(&machine);
}

MpiCommunicator::~MpiCommunicator() {
  if (size_ > 1) MPI_Finalize();
}

void MpiCommunicator::send(std::size_t to, const std::string& text) {
  MPI_Send(text.data(), static_cast<int>(text.size()), MPI_CHAR, static_cast<int>(to), 0, MPI_COMM_WORLD);
}

Communicator::Received MpiCommunicator::receive() {
  // MPI's own wait spins, and would take a core from the runs.
  constexpr std::chrono::microseconds poll_interval(500);  // Far shorter than any run.
  MPI_Status status;
  int has_come = 0;
  while (MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &has_come, &status) == MPI_SUCCESS && has_come == 0) {
    std::this_thread::sleep_for(poll_interval);
  }
  int length = 0;
  MPI_Get_count(&status, MPI_CHAR, &length);
  Received message{static_cast<std::size_t>(status.MPI_SOURCE), std::string(length, ' ')};
  MPI_Recv(message.text.data(), length, MPI_CHAR, status.MPI_SOURCE, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return message;
}

#else

MpiCommunicator::MpiCommunicator() {
  if (is_under_mpirun())
    throw InputError("this gridfront was built without MPI; install libopenmpi-dev and build it again, or use --shard");
}

MpiCommunicator::~MpiCommunicator() = default;

void MpiCommunicator::send(std::size_t /*to*/, const std::string& /*text*/) {
  throw std::logic_error("there is no other rank");
}

Communicator::Received MpiCommunicator::receive() {
  throw std::logic_error("there is no other rank");
}

#endif

}  // namespace gridfront::detail::experiments::cli
