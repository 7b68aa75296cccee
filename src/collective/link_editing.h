#pragma once

#include <vector>

#include "comm/communicator.h"
#include "system/topology.h"

namespace mote {

/// A link, as one of its atoms is to carry it.
template <int size>
struct LinkCopy {
  int row;
  Link<size> link;
};

/// Adds the copies to their atoms' rows, which widen as needed. Every atom of a link must get one.
template <int size>
void add_links(Links<size>& links, const Particles& atoms, const Communicator& comm,
               const std::vector<LinkCopy<size>>& copies) {
  std::vector<int> used(atoms.count());
  {
    const auto slots = links.field.read();
    for (std::size_t slot = 0; slot < slots.span().size(); ++slot) {
      used[slot / links.field.width()] += slots[slot].type != 0;
    }
  }
  std::vector<int> needed = used;
  int width = links.field.width();
  for (const LinkCopy<size>& copy : copies) width = std::max(width, ++needed[copy.row]);
  links.field.set_width(static_cast<int>(comm.max(width)));
  {
    const auto slots = links.field.write();
    for (const LinkCopy<size>& copy : copies) {
      slots[static_cast<std::size_t>(copy.row) * links.field.width() + used[copy.row]++] = copy.link;
    }
  }
  std::int64_t kept = 0;
  links.for_each_kept(atoms, [&](int /*row*/, const Link<size>& /*link*/) { ++kept; });
  links.total = comm.sum(kept);
}

}  // namespace mote
