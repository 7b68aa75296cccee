#include "KOKKOS/bonded_list.h"

namespace mote {
namespace {

template <int size>
struct LinkResolver {
  Rows<const Link<size>> links;
  int links_per_atom;
  IdLookup lookup;
  Box box;
  bool keepers_only;

  [[nodiscard]] MOTE_INLINE const Link<size>& link(int i, int k) const {
    return links[static_cast<std::size_t>(i) * links_per_atom + k];
  }

  [[nodiscard]] MOTE_INLINE bool is_listed(int i, int k) const {
    return link(i, k).acts() && (!keepers_only || link(i, k).atoms[Link<size>::keeper] == lookup.id[i]);
  }

  /// Walks outwards from atom i, so that each atom is the image nearest to its neighbour in the link.
  MOTE_INLINE Tuple<size> resolve(int i, const Link<size>& link, LinkSurvey& survey) const {
    int own = 0;
    while (link.atoms[own] != lookup.id[i]) ++own;
    Tuple<size> tuple{{}, static_cast<int>(link.type)};
    tuple.atoms[own] = i;
    for (int k = own + 1; k < size; ++k) tuple.atoms[k] = partner(link.atoms[k], tuple.atoms[k - 1], survey);
    for (int k = own - 1; k >= 0; --k) tuple.atoms[k] = partner(link.atoms[k], tuple.atoms[k + 1], survey);
    return tuple;
  }

  MOTE_INLINE int partner(AtomId id, int near, LinkSurvey& survey) const {
    const int found = lookup.closest(id, near);
    if (found < 0 || !box.is_minimum_image(lookup.x[found] - lookup.x[near])) {
      survey.merge({0, lookup.id[near]});
      return near;
    }
    survey.merge({squared(lookup.x[found] - lookup.x[near]), 0});
    return found;
  }
};

}  // namespace

template <int size>
LinkSurvey BondedList<size>::build(const Rows<const Link<size>>& links, int links_per_atom, int owned,
                                   const IdLookup& lookup, const Box& box, Driver driver) {
  driver_ = driver;
  const LinkResolver<size> resolver{links, links_per_atom, lookup, box, driver == Driver::half};
  const Rows<int> first = first_of_atom_.prepare(owned + 1);
  for_each(
      "count links", owned, KOKKOS_LAMBDA(int i) {
        int count = 0;
        for (int k = 0; k < links_per_atom; ++k) count += resolver.is_listed(i, k);
        first[i] = count;
      });
  const Rows<Tuple<size>> tuples = tuples_.prepare(exclusive_scan(first, owned));
  return reduce<LinkSurvey>(
      "resolve links", owned, KOKKOS_LAMBDA(int i, LinkSurvey& survey) {
        for (int k = 0, next = first[i]; next < first[i + 1]; ++k) {
          if (resolver.is_listed(i, k)) tuples[next++] = resolver.resolve(i, resolver.link(i, k), survey);
        }
      });
}

template class BondedList<2>;
template class BondedList<3>;
template class BondedList<4>;

}  // namespace mote
