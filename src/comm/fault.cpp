#include "comm/fault.h"

#include <tuple>
#include <utility>

namespace mote {
namespace {

struct FirstFault {
  int rank = -1;
  Step step = 0;
  Fault::Kind kind = {};
  AtomId atom = 0;

  void merge(const FirstFault& other) {
    if (other.rank < 0) return;
    if (rank < 0 ||
        std::tie(other.step, other.kind, other.atom, other.rank) < std::tie(step, kind, atom, rank)) {
      *this = other;
    }
  }
};

}  // namespace

void Faults::note(Fault fault) {
  const auto order = [](const Fault& f) { return std::tie(f.step, f.kind, f.atom, f.message); };
  if (!first_ || order(fault) < order(*first_)) first_ = std::move(fault);
}

std::optional<Fault> Faults::take_first(const Communicator& comm) {
  const std::optional<Fault> own = std::exchange(first_, std::nullopt);
  const FirstFault first =
      comm.merged(own ? FirstFault{comm.rank(), own->step, own->kind, own->atom} : FirstFault{});
  if (first.rank < 0) return std::nullopt;
  return Fault{first.step, first.kind, first.atom, comm.broadcast(own ? own->message : "", first.rank)};
}

void Faults::stop_if_any(const Communicator& comm) {
  if (const std::optional<Fault> first = take_first(comm)) throw StepError(first->step, first->message);
}

}  // namespace mote
