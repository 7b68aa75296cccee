#include "hydro/fluid_halo.h"

namespace mote {
namespace {

/// By rank: with `sign` 1 the populations that leave the block, with -1 those that enter it. They are in the
/// order of their directions and then of the nodes that they are bound for, which both ranks know.
std::map<int, std::vector<Slot>> find_crossings(const NodeBlock& block, int sign) {
  std::vector<Int3> surface;
  for (int k = 0; k < block.count(); ++k) {
    if (block.is_at_surface(block.node(k))) surface.push_back(block.node(k));
  }
  std::map<int, std::vector<Slot>> by_peer;
  for (int q = 1; q < d3q19::directions; ++q) {
    std::vector<std::tuple<std::int64_t, int, int>> crossings;
    for (const Int3& node : surface) {
      const Int3 other = sign > 0 ? node + d3q19::velocity(q) : node - d3q19::velocity(q);
      const Int3 real = block.wrapped(other);
      if (block.holds(other) || !NodeBlock::exists(real)) continue;
      crossings.emplace_back(block.number(sign > 0 ? real : node), block.owner(real),
                             block.index(sign > 0 ? other : node));
    }
    std::ranges::sort(crossings);
    for (const auto& [number, peer, index] : crossings) by_peer[peer].push_back({index, q});
  }
  return by_peer;
}

}  // namespace

FluidHalo::FluidHalo(const NodeBlock& block, const Communicator& comm) : comm_(comm) {
  for (const auto& [side, sign] : {std::pair(&out_, 1), {&in_, -1}}) {
    std::map<int, std::vector<Slot>> by_peer = find_crossings(block, sign);
    std::vector<Slot> slots = std::move(by_peer[comm.rank()]);
    by_peer.erase(comm.rank());
    side->own = static_cast<int>(slots.size());
    for (const auto& [peer, remote] : by_peer) {
      slots.insert(slots.end(), remote.begin(), remote.end());
      side->parcels[peer] = remote.size();
    }
    side->values.prepare(slots.size() - side->own);
    side->slots.assign(slots);
  }
}

void FluidHalo::deliver(const FluidView& fluid) {
  const auto populations = fluid.populations;
  const Slot* const from = out_.slots.data();
  const Slot* const to = in_.slots.data();
  const int own = out_.own;
  for_each(
      "fluid: wrap", own, KOKKOS_LAMBDA(int k) {
        populations[to[k].direction][to[k].index] = populations[from[k].direction][from[k].index];
      });
  if (comm_.size() == 1) return;

  const Rows<double> outbox = out_.values.view();
  const Rows<double> inbox = in_.values.view();
  for_each(
      "fluid: pack", static_cast<int>(outbox.size()),
      KOKKOS_LAMBDA(int k) { outbox[k] = populations[from[own + k].direction][from[own + k].index]; });
  ship_parcels(comm_, out_.values, out_.parcels, in_.values, in_.parcels);
  for_each(
      "fluid: unpack", static_cast<int>(inbox.size()),
      KOKKOS_LAMBDA(int k) { populations[to[own + k].direction][to[own + k].index] = inbox[k]; });
}

}  // namespace mote
