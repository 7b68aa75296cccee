#pragma once

#include "system/topology.h"

namespace mote {

/// The links of one kind, as rows of this rank. Neighborhood builds it along with the pair lists.
class LinkList {
 public:
  virtual ~LinkList() = default;
  virtual LinkSurvey build(int owned, const IdLookup& lookup, const Box& box, Driver driver) = 0;

  /// The size must be that of its links.
  template <int size>
  [[nodiscard]] const BondedList<size>& of_size() const;
};

template <int size>
class SizedLinkList final : public LinkList {
 public:
  explicit SizedLinkList(const Links<size>& links) : field_(links.field) {}

  LinkSurvey build(int owned, const IdLookup& lookup, const Box& box, Driver driver) override {
    return list_.build(field_.view(), field_.width(), owned, lookup, box, driver);
  }
  [[nodiscard]] const BondedList<size>& list() const { return list_; }

 private:
  const Field<Link<size>>& field_;
  BondedList<size> list_;
};

template <int size>
const BondedList<size>& LinkList::of_size() const {
  return static_cast<const SizedLinkList<size>&>(*this).list();
}

}  // namespace mote
