#include "collective/assembly.h"

#include <algorithm>

#include "comm/directory.h"

namespace mote {
namespace {

struct LabelledAtom {
  AtomId label;
  AtomId id;
  int owner;
  int row;

  auto operator<=>(const LabelledAtom&) const = default;
};

/// What the owner of an atom tells the host of its set.
struct GuestNotice {
  AtomId lowest_id;
  int place;
  int owner;
};

ParcelSizes parcel_bytes(ParcelSizes sizes, std::size_t record_bytes) {
  for (auto& [peer, size] : sizes) size *= record_bytes;
  return sizes;
}

}  // namespace

Assembly::Assembly(System& system, const Communicator& comm, const std::string& name)
    : system_(system), comm_(comm), memberships_(system.particles, name) {
  memberships_->is_derived = true;
  first_members_.zeroed(1);
}

void Assembly::label(std::span<const AtomId> labels) {
  std::map<int, std::vector<LabelledAtom>> by_home;
  {
    const auto id = system_.particles.id.read();
    for (int row = 0; row < std::ssize(labels); ++row) {
      if (labels[row] == 0) continue;
      by_home[home_rank(labels[row], comm_.size())].push_back({labels[row], id[row], comm_.rank(), row});
    }
  }
  std::vector<LabelledAtom> atoms = comm_.deliver(by_home);
  std::ranges::sort(atoms);

  struct Answer {
    Membership membership;
    std::int64_t row;
  };
  std::map<int, std::vector<Answer>> by_owner;
  for (auto first = atoms.begin(); first != atoms.end();) {
    const auto last =
        std::find_if(first, atoms.end(), [&](const auto& atom) { return atom.label != first->label; });
    for (auto atom = first; atom != last; ++atom)
      by_owner[atom->owner].push_back({{first->id, atom - first, last - first}, atom->row});
    first = last;
  }
  memberships_->zero();
  const auto memberships = memberships_->write();
  for (const Answer& answer : comm_.deliver(by_owner)) memberships[answer.row] = answer.membership;
  labelled_at_ = edits_and_atoms();
  arranged_at_.reset();
}

bool Assembly::follow_atoms() {
  if (needs_labels()) throw std::logic_error("the labels of an assembly are out of date");
  if (arranged_at_ == system_.arrangements) return false;
  arrange();
  arranged_at_ = system_.arrangements;
  return true;
}

void Assembly::arrange() {
  const auto memberships = memberships_->read();
  const int owned = system_.particles.count();
  std::vector<AtomId> lowest_ids;
  std::vector<int> first{0};
  for (const Membership& atom : memberships) {
    if (atom.lowest_id == 0 || atom.place > 0) continue;
    lowest_ids.push_back(atom.lowest_id);
    first.push_back(first.back() + static_cast<int>(atom.set_size));
  }
  first_members_.assign(first);
  member_count_ = first.back();

  const IdIndex hosted(lowest_ids);
  std::vector<int> rows;
  std::vector<int> members;
  std::vector<int> residents(lowest_ids.size());
  std::vector<int> travellers;
  std::vector<AtomId> destinations;
  for (int row = 0; row < owned; ++row) {
    const Membership& atom = memberships[row];
    if (atom.lowest_id == 0) continue;
    if (const int set = hosted.row_of(atom.lowest_id); set >= 0) {
      rows.push_back(row);
      members.push_back(first[set] + static_cast<int>(atom.place));
      ++residents[set];
    } else {
      travellers.push_back(row);
      destinations.push_back(atom.lowest_id);
    }
  }
  resident_rows_.assign(rows);
  resident_members_.assign(members);
  if (comm_.size() == 1) return;

  // Only the sets that span ranks are announced.
  std::vector<AtomId> incomplete;
  for (std::size_t set = 0; set < lowest_ids.size(); ++set) {
    if (residents[set] < first[set + 1] - first[set]) incomplete.push_back(lowest_ids[set]);
  }
  const std::vector<int> here(incomplete.size(), comm_.rank());
  const std::vector<int> hosts = look_up<int>(comm_, incomplete, here, 1, destinations);
  std::map<int, std::vector<GuestNotice>> notices;
  std::map<int, std::vector<int>> rows_by_host;
  for (std::size_t k = 0; k < travellers.size(); ++k) {
    const auto place = static_cast<int>(memberships[travellers[k]].place);
    notices[hosts[k]].push_back({destinations[k], place, comm_.rank()});
    rows_by_host[hosts[k]].push_back(travellers[k]);
  }
  rows.clear();
  travellers_by_host_.clear();
  for (const auto& [host, of_host] : rows_by_host) {
    rows.insert(rows.end(), of_host.begin(), of_host.end());
    travellers_by_host_[host] = of_host.size();
  }
  traveller_rows_.assign(rows);

  members.clear();
  guests_by_owner_.clear();
  for (const GuestNotice& guest : comm_.deliver(notices)) {
    members.push_back(first[hosted.row_of(guest.lowest_id)] + guest.place);
    ++guests_by_owner_[guest.owner];
  }
  guest_members_.assign(members);
}

void Assembly::gather_rows(char* records, const AnyField& field) {
  const std::size_t bytes = field.row_bytes();
  if (bytes == 0) return;
  copy_rows({records, bytes, resident_members_.data()}, field.raw(0, resident_rows_.data()), bytes,
            static_cast<int>(resident_rows_.size()));
  copy_rows({travellers_.prepare(traveller_rows_.size() * bytes).data(), bytes},
            field.raw(0, traveller_rows_.data()), bytes, static_cast<int>(traveller_rows_.size()));
  receive_guests(records, bytes);
}

void Assembly::receive_guests(char* records, std::size_t record_bytes) {
  if (travellers_by_host_.empty() && guests_by_owner_.empty()) return;
  guests_.prepare(guest_members_.size() * record_bytes);
  ship_parcels(comm_, travellers_, parcel_bytes(travellers_by_host_, record_bytes), guests_,
               parcel_bytes(guests_by_owner_, record_bytes));
  copy_rows({records, record_bytes, guest_members_.data()}, {guests_.data(), record_bytes}, record_bytes,
            static_cast<int>(guest_members_.size()));
}

void Assembly::return_guests(char* records, std::size_t record_bytes) {
  if (travellers_by_host_.empty() && guests_by_owner_.empty()) return;
  copy_rows({guests_.prepare(guest_members_.size() * record_bytes).data(), record_bytes},
            {records, record_bytes, guest_members_.data()}, record_bytes,
            static_cast<int>(guest_members_.size()));
  ship_parcels(comm_, guests_, parcel_bytes(guests_by_owner_, record_bytes), travellers_,
               parcel_bytes(travellers_by_host_, record_bytes));
}

}  // namespace mote
