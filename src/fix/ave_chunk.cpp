#include "method/averaging.h"
#include "modify/chunks.h"
#include "quantity/atom_values.h"

namespace mote {
namespace {

class AveChunk final : public AveragingFix {
 public:
  static Syntax syntax() {
    return Syntax(
        "Averages per-atom values over each chunk and over time. The array has a row a chunk, with the "
        "columns of the file after its number.",
        Sampling::parameters(
            {arg::id("chunk-ID"),
             arg::word("value").repeated().means(
                 "c_ID, f_ID, v_name, a property such as vx, or density/number, density/mass, temp")}),
        concatenated(
            {{{"norm",
               {arg::choice("norm", {"all", "sample", "none"}).otherwise("all")},
               "divide by the count of all samples, of each, or not at all"},
              {"bias", {arg::id("compute")}, "a temperature whose bias is taken out of temp"},
              {"adof", {arg::real("N")}, "degrees of freedom an atom, for temp; by default the dimension"},
              {"cdof", {arg::real("N").otherwise("0")}, "further ones a chunk"},
              number_format_keyword()},
             Sampling::keywords(),
             ResultHistory::keywords(),
             ResultFile::keywords()}));
  }

  AveChunk(const Identity& identity, const Arguments& arguments, const Context& context)
      : AveragingFix(identity, arguments, context),
        system_(context.system),
        comm_(context.comm),
        modify_(context.modify),
        quantities_(context.quantities),
        chunks_id_(arguments["chunk-ID"].word()),
        bias_(arguments.given("bias") ? arguments["bias"].word() : ""),
        norm_(arguments["norm"].word()),
        history_(arguments),
        format_(arguments["format"].word(), PrintfFormat::Kind::real),
        atom_freedoms_(arguments.given("adof") ? arguments["adof"].real() : context.system.box.dimension),
        chunk_freedoms_(arguments["cdof"].real()),
        names_(context.quantities.expand_wildcards(arguments["value"].words, Quantities::Shape::per_atom)) {
    for (const std::string& name : names_) {
      values_.emplace_back(is_density(name) || name == "temp" ? "mass" : name, context.quantities);
    }
    const std::vector<std::string> labels = chunks().label_names();
    result_.columns = static_cast<int>(labels.size() + 1 + names_.size());
    set_offer({.array_columns = result_.columns});
    open_file(
        arguments,
        {fmt::format("# Chunk-averaged data for fix {} and group {}", id(), identity.group.name),
         "# Timestep Number-of-chunks Total-count",
         fmt::format("# Chunk {}{}Ncount {}", joined(labels), labels.empty() ? "" : " ", joined(names_))});
  }

  const Table& array() override { return result_; }

  int awaited_rows() override {
    return may_read_a_fix(joined(chunks().definition.arguments), quantities_) ? 0 : chunks().layout().count;
  }

 private:
  static bool is_density(const std::string& name) {
    return name == "density/number" || name == "density/mass";
  }
  [[nodiscard]] Chunks& chunks() const { return Chunks::named(chunks_id_, modify_); }

  void keep_sums(State& state) override {
    bool holds = hold_ != nullptr;
    state.same("values", names_);
    state.same("columns", result_.columns);
    state("holds chunks", holds);
    state("history", history_);
    state("sums", sums_);
    state("result", result_.values);
    if (holds && state.loads()) hold_ = chunks().hold();
  }

  void check_inputs() override {
    static_cast<void>(chunks());
    for (const AtomValue& value : values_) value.check();
    if (!bias_.empty()) static_cast<void>(modify_.temperature(bias_));
  }

  /// A row for each chunk: its count, then the sum of each value.
  Table sums_now(const ChunkLayout& layout) {
    const AtomColumns columns(values_, group());
    const std::vector<double> thermal2 =
        std::ranges::count(names_, "temp") > 0 ? squared_thermal_speeds() : std::vector<double>{};
    ChunkSums sums(layout.count, 1 + static_cast<int>(names_.size()));
    const std::vector<ChunkMember> members = chunks().members(group());
    for (const auto& [row, chunk] : members) sums.at(chunk, 0).add(1);
    for (int k = 0; k < std::ssize(names_); ++k) {
      const auto values = columns[k].read();
      const bool counts_atoms = names_[k] == "density/number";
      const bool is_temperature = names_[k] == "temp";
      for (const auto& [row, chunk] : members) {
        sums.at(chunk, k + 1).add(counts_atoms ? 1 : values[row] * (is_temperature ? thermal2[row] : 1));
      }
    }
    return sums.totals(comm_);
  }

  [[nodiscard]] std::vector<double> squared_thermal_speeds() const {
    return squared_speeds(
        bias_.empty() ? ThermalMotion::all_of(system_) : modify_.temperature(bias_).thermal_motion(),
        system_.particles.count());
  }

  /// Turns the sums of some samples into their means.
  void normalise(Table& sums, double samples) const {
    const Units& units = system_.units;
    for (int chunk = 0; chunk < sums.rows(); ++chunk) {
      const double count = sums.at(chunk, 0);
      for (int k = 0; k < std::ssize(names_) && count > 0; ++k) {
        double divisor = norm_ == "none" ? samples : count;
        if (is_density(names_[k])) {
          divisor =
              samples * layout_.volume(chunk) / (names_[k] == "density/mass" ? units.density_per_m_v : 1);
        }
        if (names_[k] == "temp") {
          divisor =
              (samples * chunk_freedoms_ + atom_freedoms_ * count) * units.boltzmann / units.energy_per_mv2;
        }
        sums.at(chunk, k + 1) = divisor > 0 ? sums.at(chunk, k + 1) / divisor : 0;
      }
      sums.at(chunk, 0) = count / samples;
    }
  }

  void sample(bool is_first) override {
    // The chunks stay the same through one average, and for ever if averages are combined.
    if (is_first && (!history_.combines() || history_.count() == 0)) {
      hold_.reset();
      chunks().layout();
      hold_ = chunks().hold();
    }
    layout_ = chunks().layout();
    Table latest = sums_now(layout_);
    if (norm_ != "all") normalise(latest, 1);
    if (is_first) sums_ = {latest.columns, std::vector<double>(latest.values.size())};
    if (sums_.values.size() != latest.values.size()) {
      fail("fix {}: compute {} was redefined within an average; define the fix anew", id(), chunks_id_);
    }
    for (std::size_t k = 0; k < latest.values.size(); ++k) sums_.values[k] += latest.values[k];
  }

  void conclude() override {
    if (!history_.combines()) hold_.reset();
    if (norm_ != "all") {
      for (double& sum : sums_.values) sum /= repeats();
    } else {
      normalise(sums_, repeats());
    }
    const Table total{sums_.columns, history_.add(sums_.values)};
    result_.values.clear();
    for (int chunk = 0; chunk < total.rows(); ++chunk) {
      for (int k = 0; k < layout_.labels.columns; ++k) result_.values.push_back(layout_.labels.at(chunk, k));
      for (int k = 0; k < total.columns; ++k) result_.values.push_back(total.at(chunk, k) / history_.count());
    }
  }

  [[nodiscard]] std::string result_text(Step step) const override {
    const int count_column = layout_.labels.columns;
    double atoms = 0;
    std::string rows;
    for (int chunk = 0; chunk < result_.rows(); ++chunk) {
      rows += fmt::format("  {}", chunk + 1);
      for (int k = 0; k <= count_column; ++k) {
        rows += k == 0 && layout_.is_compressed ? fmt::format(" {:.0f}", result_.at(chunk, k))
                                                : fmt::format(" {:g}", result_.at(chunk, k));
      }
      for (int k = count_column + 1; k < result_.columns; ++k) format_.append(rows, result_.at(chunk, k));
      rows += '\n';
      atoms += result_.at(chunk, count_column) * history_.count();
    }
    return fmt::format("{} {} {}\n{}", step, result_.rows(), atoms, rows);
  }

  System& system_;
  const Communicator& comm_;
  const Modify& modify_;
  const Quantities& quantities_;
  std::string chunks_id_;
  std::string bias_;
  std::string norm_;
  ResultHistory history_;
  PrintfFormat format_;
  double atom_freedoms_;
  double chunk_freedoms_;
  std::vector<std::string> names_;
  std::vector<AtomValue> values_;

  Chunks::Hold hold_;
  ChunkLayout layout_;
  Table sums_;
  Table result_;
};

const bool ave_chunk_registered = register_fix<AveChunk>("ave/chunk");

}  // namespace
}  // namespace mote
