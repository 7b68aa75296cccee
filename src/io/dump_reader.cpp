#include "io/dump_reader.h"

#include <filesystem>

#include "collective/atom_editing.h"
#include "collective/group_sums.h"
#include "comm/directory.h"
#include "comm/ordinals.h"
#include "comm/shared_text.h"
#include "io/step_files.h"

namespace mote {
namespace {

const std::vector<std::string>& snapshot_fields() {
  static const std::vector<std::string> names = split("x y z vx vy vz ix iy iz fx fy fz q");
  return names;
}

std::string piece_of(std::string name, int number) {
  if (const std::size_t sign = name.find('%'); sign != std::string::npos) {
    name.replace(sign, 1, std::to_string(number));
  }
  return name;
}

}  // namespace

Parameter DumpReader::fields() { return arg::choice("field", snapshot_fields()).optional().repeated(); }

std::vector<Keyword> DumpReader::keywords() {
  std::vector<std::string> labelled = snapshot_fields();
  labelled.insert(labelled.begin(), {"id", "type"});
  return {{"box", {arg::yes_no().otherwise("yes")}, "take the snapshot's box"},
          {"timestep", {arg::yes_no().otherwise("yes")}, "take its step; rerun always does"},
          {"replace", {arg::yes_no().otherwise("yes")}, "overwrite the atoms that it has"},
          {"purge", {arg::yes_no().otherwise("no")}, "delete all atoms first"},
          {"trim", {arg::yes_no().otherwise("no")}, "delete the atoms that it lacks"},
          {"add",
           {arg::choice("choice", {"yes", "keep", "no"}).otherwise("no")},
           "create its other atoms, with new IDs or their own"},
          {"label", {arg::choice("field", labelled), arg::word("column")}, "read a field from this column"},
          {"scaled", {arg::yes_no().otherwise("no")}, "labelled positions are fractions of the box"},
          {"wrapped", {arg::yes_no().otherwise("yes")}, "labelled positions are wrapped"},
          {"nfile", {arg::positive_int("N")}, "how many files a % in the name stands for"},
          {"format", {arg::choice("format", {"native", "xyz"}).otherwise("native")}}};
}

std::vector<std::string> DumpReader::files_named(Words names, const Communicator& comm) {
  std::string list;
  comm.on_root([&] {
    for (const std::string& name : names) {
      const std::size_t sign = name.find('%');
      for (std::string file : files_by_step(piece_of(name, 0))) {
        if (sign != std::string::npos)
          file.at(sign < name.find('*') ? sign : file.size() - name.size() + sign) = '%';
        list += file + '\n';
      }
    }
  });
  return broadcast_lines(comm, list);
}

DumpReader::DumpReader(std::vector<std::string> files, Arguments arguments, Simulation& simulation)
    : files_(std::move(files)),
      arguments_(std::move(arguments)),
      sim_(simulation),
      system_(simulation.system),
      comm_(simulation.comm) {
  for (const std::string& field : arguments_["field"].words) {
    if (system_.box.dimension == 2 && field.ends_with('z'))
      fail("a 2d simulation has no {}; remove it", field);
    is_read_[std::ranges::find(snapshot_fields(), field) - snapshot_fields().begin()] = true;
  }
  if (is_read_[q]) static_cast<void>(system_.required_charge());
  if (arguments_["field"].empty()) fail("no field is named; add those to read, such as 'x y z'");
}

bool DumpReader::reads_forces() const { return is_read_[fx] || is_read_[fx + 1] || is_read_[fx + 2]; }

void DumpReader::open(const std::string& file) {
  const bool is_split = file.find('%') != std::string::npos;
  if (is_split != arguments_.given("nfile"))
    fail("a % in the name and the keyword nfile go together; give both");
  int pieces = is_split ? arguments_["nfile"].small_integer() : 1;
  // A deck may read what it has just dumped, and mote puts all atoms into the first piece.
  if (std::error_code unreadable; pieces > 1 && !std::filesystem::exists(piece_of(file, 1), unreadable)) {
    if (next_file_ == 1)
      sim_.log.warn("there is no '{}', so only '{}' is read", piece_of(file, 1), piece_of(file, 0));
    pieces = 1;
  }
  pieces_.clear();
  const auto format = arguments_["format"].is("xyz") ? DumpParser::Format::xyz : DumpParser::Format::native;
  for (int number = 0; number < pieces; ++number)
    pieces_.push_back(DumpParser::open(piece_of(file, number), format));
}

bool DumpReader::advance_on_root() {
  while (pieces_.empty() || !pieces_[0]->next_snapshot()) {
    if (next_file_ == files_.size()) return false;
    open(files_[next_file_++]);
  }
  const Step step = pieces_[0]->header().step;
  for (const auto& piece : std::span(pieces_).subspan(1)) {
    if (!piece->next_snapshot() || piece->header().step != step) {
      piece->refuse(
          fmt::format("this piece lacks step {}, which the first has; give those of one run", step));
    }
  }
  return true;
}

std::optional<Step> DumpReader::advance() {
  Step step = -1;
  comm_.on_root([&] { step = advance_on_root() ? pieces_[0]->header().step : -1; });
  step = comm_.broadcast_value(step);
  return step < 0 ? std::nullopt : std::optional(step);
}

/// Empty if the deck gives none.
std::string DumpReader::label_of(const std::string& field) const {
  std::string label;
  for (const Argument& keyword : arguments_.keywords()) {
    if (keyword.name == "label" && keyword.is(field)) label = keyword.word(1);
  }
  return label;
}

DumpReader::Layout DumpReader::layout_of(const DumpParser& parser) const {
  const std::vector<std::string>& columns = parser.header().columns;
  const auto column_of = [&](const std::string& field, bool is_position) {
    const std::string label = label_of(field);
    auto found = std::ranges::find(columns, label.empty() ? field : label);
    if (found == columns.end() && label.empty() && is_position) {
      found = std::ranges::find_first_of(columns, std::array{field + 's', field + 'u', field + "su"});
    }
    if (found == columns.end()) {
      parser.refuse(
          fmt::format("the snapshot has no column {}, only: {}; name another with 'label {} COLUMN'",
                      label.empty() ? field : label, joined(columns), field));
    }
    if (std::ranges::count(columns, *found) > 1 && field != "id") {
      sim_.log.warn("the snapshot of step {} has two columns {}; the first is read", parser.header().step,
                    *found);
    }
    return static_cast<int>(found - columns.begin());
  };

  Layout layout{parser.header().bounds.value_or(Extent{system_.box.lo(), system_.box.hi()}),
                column_of("id", false)};
  if (adds()) layout.type = column_of("type", false);
  for (int place = 0; place < field_count; ++place) {
    if (!is_read_[place]) continue;
    const std::string& field = snapshot_fields()[place];
    layout.columns[place] = column_of(field, place < vx);
    if (place >= vx) continue;
    const std::string& name = columns[layout.columns[place]];
    const bool is_labelled = !label_of(field).empty();
    layout.is_scaled[place] = is_labelled ? arguments_["scaled"].yes() : name.starts_with(field + 's');
    layout.is_unwrapped[place] = is_labelled ? !arguments_["wrapped"].yes() : name.ends_with('u');
  }
  return layout;
}

void DumpReader::check_box(const DumpParser& parser, const Layout& layout) {
  const SnapshotHeader& header = parser.header();
  const bool takes_box = arguments_["box"].yes();
  if (takes_box && !header.bounds) parser.refuse("the snapshot has no box; add 'box no'");
  if (header.is_tilted && (takes_box || layout.is_scaled != std::array<bool, 3>{})) {
    parser.refuse(
        "the snapshot's box is tilted, and this one is not; read unscaled positions, with 'box no'");
  }
  const std::string faces = system_.box.face_letters();
  if (!std::exchange(has_checked_faces_, true) && takes_box && !header.faces.empty() &&
      header.faces != faces) {
    sim_.log.warn("the dump has the boundary {}, but the simulation keeps its own, {}", header.faces, faces);
  }
}

DumpReader::Record DumpReader::record_in(const DumpParser& parser, const Layout& layout) const {
  Record record{parser.integer_at(layout.id, 1, largest_atom_id)};
  if (const std::string_view name = adds() ? parser.name_at(layout.type) : ""; !name.empty()) {
    record.type = system_.labels.find(Typed::atom, name).value_or(0);
    if (record.type == 0)
      parser.refuse(fmt::format("no atom type is called '{:.80}'; name one with labelmap", name));
  } else if (adds()) {
    record.type = static_cast<int>(parser.integer_at(layout.type, 1, system_.atom_types()));
  }
  constexpr std::int64_t most_images = 1'000'000'000;
  for (int place = 0; place < field_count; ++place) {
    if (!is_read_[place]) continue;
    const int column = layout.columns[place];
    double& value = record.values[place];
    value = place >= ix && place < fx
                ? static_cast<double>(parser.integer_at(column, -most_images, most_images))
                : parser.real_at(column);
    if (place < vx && layout.is_scaled[place]) {
      value = value * (layout.bounds.hi[place] - layout.bounds.lo[place]) + layout.bounds.lo[place];
    }
  }
  return record;
}

std::vector<DumpReader::Record> DumpReader::read_records(const Layout& layout) {
  constexpr std::int64_t batch_size = 65536;
  std::vector<Record> records;
  std::size_t piece = 0;
  std::int64_t count = 0;
  for (bool more = true; more;) {
    std::map<int, std::vector<Record>> by_home;
    comm_.on_root([&] {
      for (const std::int64_t end = count + batch_size; count < end && piece < pieces_.size();) {
        DumpParser& parser = *pieces_[piece];
        if (parser.header().columns != pieces_[0]->header().columns) {
          parser.refuse("this piece has other columns than the first; give those of one dump");
        }
        while (count < end && parser.next_atom()) {
          Record record = record_in(parser, layout);
          record.number = count++;
          by_home[home_rank(record.id, comm_.size())].push_back(record);
        }
        if (count < end) ++piece;
      }
    });
    more = comm_.broadcast_value(piece < pieces_.size());
    std::ranges::copy(comm_.deliver(by_home), std::back_inserter(records));
  }
  return records;
}

/// A record without an ID leaves its atom alone.
void DumpReader::store(std::span<const Record> by_row, int first_row, const Layout& layout) const {
  const auto set = [&](auto& field, int first_place) {
    const auto vectors = field.write_from(first_row);
    using Number = std::remove_reference_t<decltype(vectors[0].x)>;
    for (std::size_t row = 0; row < by_row.size(); ++row) {
      for (int axis = 0; axis < 3 && by_row[row].id != 0; ++axis) {
        if (is_read_[first_place + axis])
          vectors[row][axis] = static_cast<Number>(by_row[row].values[first_place + axis]);
        if (first_place == ix && layout.is_unwrapped[axis]) vectors[row][axis] = 0;
      }
    }
  };
  Particles& atoms = system_.particles;
  set(atoms.x, x);
  set(atoms.v, vx);
  set(atoms.image, ix);
  set(atoms.f, fx);
  if (!is_read_[q]) return;
  const auto charge = system_.charge()->write_from(first_row);
  for (std::size_t row = 0; row < by_row.size(); ++row) {
    if (by_row[row].id != 0) charge[row] = by_row[row].values[q];
  }
}

std::int64_t DumpReader::add(std::vector<Record> records, const Layout& layout) const {
  if (arguments_["add"].is("yes")) {
    std::vector<std::int64_t> numbers;
    for (const Record& record : records) numbers.push_back(record.number);
    numbers = ordinals(comm_, numbers);
    const AtomId last = largest_id(system_, comm_);
    for (std::size_t k = 0; k < records.size(); ++k) records[k].id = last + numbers[k];
  }
  Particles& atoms = system_.particles;
  const int first = atoms.count();
  atoms.resize(first + std::ssize(records));
  system_.set_defaults_from(first);
  std::ranges::transform(records, atoms.id.write_from(first).begin(), &Record::id);
  std::ranges::transform(records, atoms.type.write_from(first).begin(), &Record::type);
  std::ranges::fill(atoms.groups.write_from(first).span(), Groups::all);
  store(records, first, layout);
  const std::int64_t count = comm_.sum(std::ssize(records));
  system_.total_atoms += count;
  return count;
}

void DumpReader::put_into_box(const Layout& layout) const {
  Box& box = system_.box;
  if (arguments_["box"].yes()) {
    Extent bounds = layout.bounds;
    if (box.dimension == 2) std::tie(bounds.lo.z, bounds.hi.z) = std::pair(box.lo().z, box.hi().z);
    box.define(bounds);
  }
  Particles& atoms = system_.particles;
  std::vector<int> lost;
  comm_.together([&] {
    const auto id = atoms.id.read();
    const auto position = atoms.x.read();
    for (int i = 0; i < atoms.count(); ++i) {
      if (sim_.lost_atoms != LostAtoms::error && box.has_lost(position[i])) {
        lost.push_back(i);
      } else {
        box.require_near(position[i], id[i]);
      }
    }
  });
  if (const std::int64_t count = comm_.sum(std::ssize(lost)); count > 0) {
    if (sim_.lost_atoms == LostAtoms::warn)
      sim_.log.warn("{} atoms lie beyond a fixed face, and are lost", count);
    remove_atoms(system_, comm_, lost, false);
  }
  system_.wrap_atoms();
  if (box.shrinks()) box.shrink_around(comm_.merged(extent_of(atoms.x.view(), atoms.count())));
}

DumpReader::Counts DumpReader::load() {
  Layout layout;
  comm_.on_root([&] {
    layout = layout_of(*pieces_[0]);
    check_box(*pieces_[0], layout);
  });
  layout = comm_.broadcast_value(layout);
  const std::vector<Record> records = read_records(layout);
  std::vector<AtomId> ids;
  for (const Record& record : records) ids.push_back(record.id);
  const int repeat = IdIndex(ids).first_repeat();
  if (const AtomId twice = comm_.max(repeat < 0 ? 0 : ids[repeat]); twice > 0) {
    comm_.on_root([&] {
      pieces_[0]->refuse(fmt::format("the snapshot that ends here has atom {} twice; remove one", twice));
    });
  }

  system_.note_edit();
  Particles& atoms = system_.particles;
  Counts counts{system_.total_atoms, comm_.sum(std::ssize(records))};
  if (arguments_["purge"].yes()) {
    counts.purged = counts.before;
    remove_atoms(system_, comm_, Selection(Groups::all).rows(system_), false);
  }
  std::vector<Record> newcomers;
  if (adds()) {
    const std::vector<char> exists =
        look_up<char>(comm_, atoms.id.read().span(), std::vector<char>(atoms.count(), 1), 1, ids);
    for (std::size_t k = 0; k < records.size(); ++k) {
      if (!exists[k]) newcomers.push_back(records[k]);
    }
  }
  const std::vector<Record> own = look_up<Record>(comm_, ids, records, 1, atoms.id.read().span());
  std::vector<int> missing;
  for (int i = 0; i < atoms.count(); ++i) {
    if (own[i].id == 0) missing.push_back(i);
  }
  if (arguments_["replace"].yes()) {
    counts.replaced = comm_.sum(atoms.count() - std::ssize(missing));
    store(own, 0, layout);
  }
  if (arguments_["trim"].yes()) counts.trimmed = comm_.sum(std::ssize(missing));
  if (counts.trimmed > 0) remove_atoms(system_, comm_, missing, false);
  if (adds()) counts.added = add(std::move(newcomers), layout);
  put_into_box(layout);
  system_.note_edit();
  return counts;
}

}  // namespace mote
