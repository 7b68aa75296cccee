#include "quantity/local_values.h"

#include "KOKKOS/totals.h"

namespace mote {
namespace {

Provider& local_provider(const Reference& reference, const Quantities& quantities) {
  if (reference.kind == Reference::Kind::fix) return quantities.thermo.modify.fix(reference.id);
  return quantities.thermo.modify.compute(reference.id);
}

std::optional<int> local_columns_of(const Reference& reference, const Quantities& quantities) {
  if (reference.kind == Reference::Kind::variable) return std::nullopt;
  return local_provider(reference, quantities).offer().local_columns;
}

Reference local_reference(const std::string& name, const Quantities& quantities) {
  const std::optional<Reference> reference = Reference::parse(name);
  if (!reference || !local_columns_of(*reference, quantities)) {
    fail("{} has no local values; name a compute such as bond/local, pair/local or property/local", name);
  }
  return *reference;
}

}  // namespace

LocalValue::LocalValue(const std::string& name, Quantities& quantities)
    : reference_(local_reference(name, quantities)), quantities_(&quantities) {
  check();
}

std::vector<LocalValue> LocalValue::all_of(Words names, Quantities& quantities) {
  std::vector<LocalValue> values;
  for (const std::string& name : names) {
    const std::size_t open = name.find('[');
    if (open == std::string::npos || !name.ends_with(']') || name.find('*', open) == std::string::npos) {
      values.emplace_back(name, quantities);
      continue;
    }
    const Reference whole = local_reference(name.substr(0, open), quantities);
    const int columns = *local_columns_of(whole, quantities);
    if (columns == 0) fail("{} has one local value in each row; write {}", whole.source(), whole.text());
    const auto range =
        IndexRange::parse(name.substr(open + 1, name.size() - open - 2), columns, "index of " + whole.text());
    for (int index = range.first; index <= range.last; ++index) {
      values.emplace_back(fmt::format("{}[{}]", whole.text(), index), quantities);
    }
  }
  return values;
}

bool LocalValue::is_local(const std::string& name, Quantities& quantities) {
  const std::optional<Reference> reference = Reference::parse(name.substr(0, name.find('[')));
  return reference && local_columns_of(*reference, quantities);
}

void LocalValue::check() const {
  const std::string whole = Reference{reference_.kind, reference_.id}.text();
  const int columns = *local_columns_of(local_reference(whole, *quantities_), *quantities_);
  const std::vector<int>& indices = reference_.indices;
  if (columns == 0 && !indices.empty()) {
    fail("{} has one local value in each row; write {}", reference_.source(), whole);
  }
  if (columns > 0 && (indices.size() != 1 || indices[0] > columns)) {
    fail("{0} has {1} columns of local values; write {2}[1] to {2}[{1}]", reference_.source(), columns,
         whole);
  }
}

const LocalTable& LocalValue::table() const {
  check();
  return local_provider(reference_, *quantities_).local();
}

std::vector<double> LocalValue::evaluate() const {
  const LocalTable& all = table();
  const int column = reference_.indices.empty() ? 0 : reference_.indices[0] - 1;
  std::vector<double> values(all.rows());
  for (int row = 0; row < all.rows(); ++row) values[row] = all.at(row, column);
  return values;
}

LocalColumns::LocalColumns(std::span<const LocalValue> values, const Communicator& comm) {
  // Whatever would move the atoms to other ranks happens before the first value is taken.
  for (const LocalValue& value : values) static_cast<void>(value.keys());
  keys = values[0].keys();
  for (const LocalValue& value : values) {
    if (comm.merged(Any{value.keys() != keys}).value) {
      fail("the rows of {} and {} belong to different things; take them of one kind, group and cutoff",
           values[0].name(), value.name());
    }
    columns.push_back(value.evaluate());
  }
}

std::vector<std::int64_t> LocalColumns::row_numbers(const Communicator& comm) const {
  struct Entry {
    LocalTable::Key key;
    std::int64_t number;
    int rank;
    int row;
  };

  // Each rank sorts the rows of one range of first atoms.
  const AtomId range = comm.max(keys.empty() ? 0 : keys.back()[0]) / comm.size() + 1;
  std::map<int, std::vector<Entry>> outgoing;
  for (int row = 0; row < std::ssize(keys); ++row) {
    outgoing[static_cast<int>(keys[row][0] / range)].push_back({keys[row], 0, comm.rank(), row});
  }
  std::vector<Entry> entries = comm.deliver(outgoing);
  std::ranges::stable_sort(entries, {}, &Entry::key);

  outgoing.clear();
  std::int64_t number = comm.sum_before(std::ssize(entries));
  for (const Entry& entry : entries) outgoing[entry.rank].push_back({{}, ++number, entry.rank, entry.row});
  std::vector<std::int64_t> numbers(keys.size());
  for (const Entry& entry : comm.deliver(outgoing)) numbers[entry.row] = entry.number;
  return numbers;
}

}  // namespace mote
