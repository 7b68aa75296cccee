#include "method/body_table.h"

#include <numeric>

#include "comm/directory.h"

namespace mote {
namespace {

/// Where a body of the new table comes from.
struct BodySource {
  int index = -1;
  bool has_arrived = false;
  bool is_led_here = true;
};

void gather_bodies(const Rows<RigidBody>& to, const Rows<const BodySource>& sources,
                   const Rows<const RigidBody>& known, const Rows<const RigidBody>& arrived) {
  for_each(
      "bodies: arrange", static_cast<int>(to.size()), KOKKOS_LAMBDA(int k) {
        to[k] = (sources[k].has_arrived ? arrived : known)[sources[k].index];
        to[k].is_led_here = sources[k].is_led_here;
      });
}

// A double cannot hold all of an ID, so those take two.
template <class Number>
void append_number(std::vector<double>& row, Number number) {
  if constexpr (std::is_same_v<Number, std::int64_t>) {
    row.push_back(static_cast<std::int32_t>(number >> 32));
    row.push_back(static_cast<std::uint32_t>(number));
  } else {
    row.push_back(number);
  }
}

template <class Number>
void take_number(const double*& next, Number& number) {
  number = static_cast<Number>(*next++);
  if constexpr (std::is_same_v<Number, std::int64_t>)
    number = number * (std::int64_t{1} << 32) + static_cast<Number>(*next++);
}

}  // namespace

/// To a body's home rank, it offers the state or asks for it. The answer names a follower and the leader.
struct BodyTable::Letter {
  static constexpr int nobody = -1;

  RigidBody body;
  int asker = nobody;
  int leader = nobody;
};

void BodyTable::Merges::assign(std::vector<std::pair<int, int>> pairs) {
  std::ranges::sort(pairs);
  std::vector<Piece> runs;
  std::vector<int> parts;
  for (const auto& [total, part] : pairs) {
    const auto next = static_cast<int>(parts.size());
    if (runs.empty() || runs.back().body != total) runs.push_back({total, next, next});
    ++runs.back().end;
    parts.push_back(part);
  }
  runs_.assign(runs);
  parts_.assign(parts);
}

std::vector<int> BodyTable::list_members(std::vector<AtomId>& keys) {
  const auto atom_keys = atom_keys_.read();
  member_keys_.clear();
  sorted_rows_.clear();
  body_of_row_.assign(atom_keys.span().size(), -1);
  for (int i = 0; i < std::ssize(body_of_row_); ++i) {
    if (atom_keys[i] == BodyKey::none) continue;
    member_keys_.push_back(atom_keys[i]);
    sorted_rows_.push_back(i);
  }

  // The bodies are in the order of their first rows, and so about as close in memory as in space.
  const IdIndex first_member(member_keys_);
  std::vector<int> counts;
  for (int k = 0; k < std::ssize(member_keys_); ++k) {
    const int first = first_member.row_of(member_keys_[k]);
    if (first == k) {
      body_of_row_[sorted_rows_[k]] = static_cast<int>(keys.size());
      keys.push_back(member_keys_[k]);
      counts.push_back(0);
    }
    ++counts[body_of_row_[sorted_rows_[k]] = body_of_row_[sorted_rows_[first]]];
  }

  std::vector<int> next(counts.size());
  std::exclusive_scan(counts.begin(), counts.end(), next.begin(), 0);
  std::vector<Piece> pieces(counts.size());
  std::vector<std::pair<int, int>> further;
  for (int body = 0; body < std::ssize(counts); ++body) {
    const int end = next[body] + counts[body];
    pieces[body] = {body, next[body], std::min(next[body] + atoms_per_piece, end)};
    for (int first = pieces[body].end; first < end; first += atoms_per_piece) {
      further.emplace_back(body, pieces.size());
      pieces.push_back({body, first, std::min(first + atoms_per_piece, end)});
    }
  }
  for (int i = 0; i < std::ssize(body_of_row_); ++i) {
    if (body_of_row_[i] >= 0) sorted_rows_[next[body_of_row_[i]]++] = i;
  }
  device_body_of_row_.assign(body_of_row_);
  sorted_rows_.resize(sorted_rows_.size() + BodyAtoms::lookahead);
  members_.assign(sorted_rows_);
  pieces_.assign(pieces);
  further_pieces_.assign(std::move(further));
  return counts;
}

void BodyTable::follow_atoms() {
  const std::pair present{system_.arrangements, system_.edits};
  if (std::exchange(followed_, present) == present) return;
  std::vector<AtomId> keys;
  const std::vector<int> counts = list_members(keys);
  const IdIndex index(keys);

  // A body that was here before, and now has all its atoms here, concerns no other rank.
  std::vector<BodySource> sources(keys.size());
  std::map<int, std::vector<Letter>> letters;
  {
    const auto known = bodies_.read();
    for (int old = 0; old < size(); ++old) {
      const int now = index.row_of(keys_[old]);
      if (now >= 0 && counts[now] == known[old].atoms) {
        sources[now].index = old;
      } else if (known[old].is_led_here) {
        letters[home_rank(keys_[old], comm_.size())].push_back({known[old]});
      }
    }
  }
  for (std::size_t k = 0; k < keys.size(); ++k) {
    if (sources[k].index >= 0) continue;
    letters[home_rank(keys[k], comm_.size())].emplace_back(RigidBody(), comm_.rank()).body.key = keys[k];
  }

  std::vector<Letter> answers = answer(comm_.deliver(letters));
  std::vector<RigidBody> arrived;
  for (const Letter& letter : answers) {
    if (letter.asker != comm_.rank()) continue;
    sources[index.row_of(letter.body.key)] = {static_cast<int>(arrived.size()), true,
                                              letter.leader == comm_.rank()};
    arrived.push_back(letter.body);
  }
  note_sharers(answers, keys);

  Buffer<BodySource> source_buffer;
  Buffer<RigidBody> arrived_buffer;
  gather_bodies(spare_bodies_.prepare(keys.size()), source_buffer.assign(sources), bodies_.view(),
                arrived_buffer.assign(arrived));
  std::swap(bodies_, spare_bodies_);
  ++version_;
  device_keys_.assign(keys);
  keys_ = std::move(keys);
}

std::vector<BodyTable::Letter> BodyTable::answer(std::vector<Letter> letters) const {
  // A body's offer, if there is one, comes before its askers.
  std::ranges::sort(letters, {},
                    [](const Letter& letter) { return std::pair(letter.body.key, letter.asker); });
  std::map<int, std::vector<Letter>> answers;
  Letter answer;
  for (const Letter& letter : letters) {
    if (letter.body.key != answer.body.key) answer = {letter.body};
    if (letter.asker == Letter::nobody) continue;
    answer.asker = letter.asker;
    if (answer.leader == Letter::nobody) answer.leader = letter.asker;
    answers[answer.asker].push_back(answer);
    if (answer.leader != answer.asker) answers[answer.leader].push_back(answer);
  }
  return comm_.deliver(answers);
}

void BodyTable::note_sharers(std::vector<Letter>& answers, const std::vector<AtomId>& keys) {
  std::erase_if(answers, [](const Letter& letter) { return letter.asker == letter.leader; });
  std::ranges::sort(answers, {}, [](const Letter& letter) {
    return std::tuple(letter.leader, letter.asker, letter.body.key);
  });
  const IdIndex index(keys);
  leaders_.clear();
  followers_.clear();
  std::vector<int> followed;
  std::vector<int> led;
  std::vector<std::pair<int, int>> arrivals;
  for (const Letter& letter : answers) {
    const int body = index.row_of(letter.body.key);
    if (letter.leader == comm_.rank()) {
      ++followers_[letter.asker];
      arrivals.emplace_back(body, led.size());
      led.push_back(body);
    } else {
      ++leaders_[letter.leader];
      followed.push_back(body);
    }
  }
  led_elsewhere_.assign(followed);
  shared_and_led_.assign(led);
  arrivals_.assign(std::move(arrivals));
}

int BodyTable::columns() const {
  std::vector<double> row;
  RigidBody().for_each_number([&](auto number) { append_number(row, number); });
  return static_cast<int>(row.size());
}

void BodyTable::for_each_run(const RunVisitor& visit) const {
  std::vector<double> values;
  for (RigidBody body : bodies_.read()) {
    if (body.is_led_here) body.for_each_number([&](auto number) { append_number(values, number); });
  }
  visit(first_row_in_file_, values);
}

void BodyTable::keep(const State& state) {
  if (!state.loads()) {
    follow_atoms();
    const std::int64_t led = std::ranges::count_if(bodies_.read(), &RigidBody::is_led_here);
    rows_in_file_ = comm_.sum(led);
    first_row_in_file_ = comm_.sum_before(led);
    return;
  }
  const auto table = system_.tables.waiting.extract(name_);
  state.require(table && table.mapped().columns() == columns(), "bodies");
  std::vector<double> values;
  comm_.together([&] { values = table.mapped().read(0, table.mapped().own_rows()); });
  std::vector<RigidBody> bodies(table.mapped().own_rows());
  keys_.clear();
  const double* next = values.data();
  for (RigidBody& body : bodies) {
    body.for_each_number([&](auto& number) { take_number(next, number); });
    body.is_led_here = true;
    keys_.push_back(body.key);
  }
  bodies_.assign(bodies);
  followed_.reset();
}

}  // namespace mote
