#include "force/term.h"

namespace mote {
namespace {

constexpr std::size_t bits_per_alarm = 4;

}  // namespace

Registry<TermKind>& term_kinds() {
  static Registry<TermKind> kinds("force");
  return kinds;
}

TermList::TermList(const TermContext& context) {
  for (const std::string& name : term_kinds().names()) {
    const TermKind& kind = term_kinds().find(name);
    entries_.push_back({name, &kind, kind.make(context)});
  }
  if (size() * bits_per_alarm > 64) throw std::logic_error("too many kinds of term");
  std::ranges::stable_sort(entries_, {}, [](const Entry& entry) { return entry.kind->place; });
}

std::size_t TermList::index_of(std::string_view name) const {
  const auto found = std::ranges::find(entries_, name, &Entry::name);
  if (found == end()) throw std::logic_error(fmt::format("no term {}", name));
  return found - begin();
}

TermList::Alarms TermList::take_alarms() const {
  Alarms alarms;
  for (std::size_t k = 0; k < size(); ++k) {
    alarms.bits |= std::uint64_t{entries_[k].term->take_alarm()} << (k * bits_per_alarm);
  }
  return alarms;
}

void TermList::follow(Alarms alarms) const {
  for (std::size_t k = 0; k < size(); ++k) {
    entries_[k].term->follow_alarm((alarms.bits >> (k * bits_per_alarm)) % (1U << bits_per_alarm));
  }
}

}  // namespace mote
