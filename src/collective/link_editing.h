#pragma once

#include <vector>

#include "comm/directory.h"
#include "system/topology.h"

namespace mote {

/// A link, as one of its atoms is to carry it.
template <int size>
struct LinkCopy {
  int row;
  Link<size> link;
};

template <int size>
void recount_links(Links<size>& links, const Particles& atoms, const Communicator& comm) {
  std::int64_t kept = 0;
  links.for_each_kept(atoms, [&](int /*row*/, const Link<size>& /*link*/) { ++kept; });
  links.total = comm.sum(kept);
}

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
  recount_links(links, atoms, comm);
}

/// Hands each of this rank's new links to its atoms, in an order that does not depend on the ranks. A link
/// that is given several times counts once.
template <int size>
void insert_links(Links<size>& links, const Particles& atoms, const Communicator& comm,
                  const std::vector<Link<size>>& created) {
  struct Address {
    int rank;
    int row_from_1;
  };
  std::vector<Address> own;
  for (int i = 0; i < atoms.count(); ++i) own.push_back({comm.rank(), i + 1});
  std::vector<AtomId> members;
  for (const Link<size>& link : created) members.insert(members.end(), link.atoms.begin(), link.atoms.end());
  const std::vector<Address> addresses = look_up<Address>(comm, atoms.id.read().span(), own, 1, members);

  std::map<int, std::vector<LinkCopy<size>>> outgoing;
  comm.together([&] {
    for (std::size_t k = 0; k < members.size(); ++k) {
      if (addresses[k].row_from_1 == 0) fail("there is no atom {}; check the IDs", members[k]);
      outgoing[addresses[k].rank].push_back({addresses[k].row_from_1 - 1, created[k / size]});
    }
  });
  std::vector<LinkCopy<size>> copies = comm.deliver(outgoing);
  const auto order = [](const LinkCopy<size>& copy) {
    return std::tie(copy.link.atoms, copy.link.type, copy.row);
  };
  std::ranges::sort(copies, {}, order);
  copies.erase(std::ranges::unique(copies, {}, order).begin(), copies.end());
  add_links(links, atoms, comm, copies);
}

/// Gives each link the type that new_type(slot, link) returns, and drops it for 0. All copies of a link must
/// get the same.
template <int size, class NewType>
void retype_links(Links<size>& links, const Particles& atoms, const Communicator& comm,
                  const NewType& new_type) {
  {
    const auto slots = links.field.write();
    const std::size_t width = links.field.width();
    for (std::size_t first = 0; first < slots.span().size(); first += width) {
      std::size_t next = first;
      for (std::size_t slot = first; slot < first + width && slots[slot].type != 0; ++slot) {
        Link<size> link = std::exchange(slots[slot], {});
        link.type = new_type(slot, std::as_const(link));
        if (link.type != 0) slots[next++] = link;
      }
    }
  }
  recount_links(links, atoms, comm);
}

/// For each atom of each of this rank's slots, that atom's element of `values`.
template <class T, int size>
std::vector<T> of_members(const Links<size>& links, const Particles& atoms, const Communicator& comm,
                          std::span<const T> values) {
  std::vector<AtomId> members;
  for (const Link<size>& link : links.field.read())
    members.insert(members.end(), link.atoms.begin(), link.atoms.end());
  return look_up<T>(comm, atoms.id.read().span(), values, 1, members);
}

}  // namespace mote
