#include <set>

#include "method/chunk_bins.h"
#include "quantity/atom_values.h"
#include "system/selection.h"

namespace mote {
namespace {

class ChunkAtom final : public Chunks {
 public:
  static Syntax syntax() {
    return Syntax(
        "Sorts atoms into chunks, by a value or into bins. The scalar is the number of chunks, and each "
        "atom's value its chunk or 0.",
        {arg::word("value").optional().means(
            "type, molecule, c_ID, f_ID or v_name; or else one of the bin/ keywords")},
        concatenated({ChunkBins::keywords(),
                      {{"region", {arg::word("ID")}, "leave out the atoms that are not in it"},
                       {"nchunk",
                        {arg::choice("when", {"once", "every"})},
                        "how often the chunks are counted; by default once for type, for molecule without a "
                        "region, and for reduced bins"},
                       {"ids",
                        {arg::choice("when", {"once", "nfreq", "every"}).otherwise("every")},
                        "how often atoms are assigned; nfreq is once in each average"},
                       {"limit",
                        {arg::integer("N").at_least(0).at_most(most_chunks).otherwise("0"),
                         arg::choice("kind", {"max", "exact"}).optional()},
                        "on the number of chunks; 0 for none"},
                       {"compress", {arg::yes_no().otherwise("no")}, "drop the empty chunks"},
                       {"discard",
                        {arg::choice("policy", {"yes", "no", "mixed"})},
                        "for atoms beyond the last chunk: leave out, or put in it; mixed, the default for "
                        "bins, leaves out those beyond a bound"}}}));
  }

  ChunkAtom(const Identity& identity, const Arguments& arguments, const Context& context)
      : Chunks(identity, context.system),
        system_(context.system),
        comm_(context.comm),
        selection_(identity.group.bit, context.system,
                   arguments.given("region") ? arguments["region"].word() : ""),
        arguments_(identity.group.name + ' ' + arguments.text_without({})),
        ids_(arguments["ids"].word()),
        limit_(arguments["limit"].small_integer()),
        limit_is_exact_(arguments["limit"].words.back() == "exact"),
        compresses_(arguments["compress"].yes()),
        keeps_strays_(arguments["discard"].is("no")) {
    const auto is_style = [](const Argument& keyword) { return keyword.name.starts_with("bin/"); };
    if (std::ranges::count_if(arguments.keywords(), is_style) + arguments.given("value") != 1) {
      fail("compute chunk/atom needs one style: type, molecule, c_ID, v_name, bin/1d or another bin/");
    }
    const Argument& value = arguments["value"];
    if (value.empty()) {
      bins_.emplace(*std::ranges::find_if(arguments.keywords(), is_style), arguments, system_);
    }
    if (!value.empty()) value_.emplace(value.is("molecule") ? "mol" : value.word(), context.quantities);

    const bool is_steady = value.is("type") || (value.is("molecule") && !arguments.given("region")) ||
                           (bins_ && bins_->is_reduced());
    counts_once_ = ids_ == "once" ||
                   (arguments.given("nchunk") ? arguments["nchunk"].is("once") : is_steady && !compresses_);
    if (ids_ != "every") kept_.emplace(system_.particles, identity.field_name("chunk"));
    set_offer({.scalar = true, .atom_columns = 0});
  }

  void begin_run() override {
    selection_.check(system_);
    if (value_) value_->check();
    if (std::exchange(awaits_holder_, false)) updated_at_.reset();
  }

  void keep(State& state) override {
    state.same("arguments", arguments_);
    state("has layout", has_layout_);
    if (!has_layout_) return;
    state("layout", layout_);
    state("originals", originals_);
    if (bins_) state("bins", *bins_);
    bool was_held = is_held();
    if (!state.loads() || state.has("held")) state("held", was_held);
    if (state.loads()) awaits_holder_ = was_held;
  }

  // What is found once is found here, whether or not anything has read it before, or ever will.
  void first_step() override {
    if (!counts_once_ || has_layout_) return;
    updated_at_.reset();
    update();
    has_layout_ = true;
  }

  [[nodiscard]] std::vector<std::string> label_names() const override {
    std::vector<std::string> names(compresses_ ? 1 : 0, "OrigID");
    for (int k = 1; bins_ && k <= bins_->coordinates(); ++k) names.push_back(fmt::format("Coord{}", k));
    return names;
  }

  const ChunkLayout& layout() override {
    update();
    return layout_;
  }

  std::vector<ChunkMember> members(GroupMask group) override {
    update();
    const auto groups = system_.particles.groups.read();
    std::vector<ChunkMember> found;
    for (int i = 0; i < std::ssize(chunk_of_); ++i) {
      if (chunk_of_[i] > 0 && (groups[i] & group) != 0) found.push_back({i, chunk_of_[i] - 1});
    }
    return found;
  }

  Hold hold() override { return hold_; }

  double evaluate_scalar() override { return layout().count; }

  void evaluate_per_atom(AtomTable& table) override {
    update();
    table.assign({chunk_of_.begin(), chunk_of_.end()});
  }

 private:
  [[nodiscard]] bool is_held() const { return hold_.use_count() > 1 || awaits_holder_; }

  void update() {
    if (updated_at_ == system_.revision) return;
    const bool keeps_layout = has_layout_ && (counts_once_ || is_held());
    if (has_layout_ && (ids_ == "once" || (ids_ == "nfreq" && is_held()))) {
      const auto kept = (*kept_)->read();
      chunk_of_.assign(kept.begin(), kept.end());
    } else {
      if (bins_ && !keeps_layout) bins_->lay_out(system_.box);
      const std::vector<std::int64_t> numbers = raw_numbers();
      if (!keeps_layout) count_chunks(numbers);
      assign(numbers);
    }
    layout_.volumes = {system_.box.volume()};
    for (int chunk = 0; bins_ && chunk < layout_.count; ++chunk) {
      layout_.volumes.resize(layout_.count);
      layout_.volumes[chunk] = bins_->volume_of(bin_of_chunk(chunk), system_.box);
    }
    has_layout_ = has_layout_ || !counts_once_;
    updated_at_ = system_.revision;
  }

  /// Each atom's bin or value, from 1, before compression and limits; `left_out` if it has none.
  [[nodiscard]] std::vector<std::int64_t> raw_numbers() const {
    Buffer<double> buffer;
    if (value_) value_->evaluate(buffer, group());
    const auto values = buffer.read();
    const auto x = system_.particles.x.read();
    std::vector<std::int64_t> numbers(system_.particles.count(), left_out);
    for (const int i : selection_.rows(system_)) {
      if (value_) {
        numbers[i] = static_cast<std::int64_t>(std::clamp(values[i], 0.0, 0x1p62));
      } else if (const int bin = bins_->bin_of(system_.box.wrapped(x[i]), system_.box); bin >= 0) {
        numbers[i] = bin + 1;
      }
    }
    return numbers;
  }

  void count_chunks(const std::vector<std::int64_t>& numbers) {
    std::int64_t count =
        bins_ ? bins_->count()
              : (value_->name() == "type" ? system_.atom_types()
                                          : comm_.max(numbers.empty() ? 0 : std::ranges::max(numbers)));
    if (compresses_) {
      const std::set<std::int64_t> own(numbers.begin(), numbers.end());
      const std::vector<std::int64_t> all =
          comm_.share(std::vector<std::int64_t>(own.upper_bound(0), own.end()));
      const std::set<std::int64_t> used(all.begin(), all.end());
      originals_.assign(used.begin(), used.end());
      count = std::ssize(originals_);
    }
    if (limit_ > 0) count = limit_is_exact_ ? limit_ : std::min<std::int64_t>(count, limit_);
    if (static_cast<double>(count) > most_chunks) {
      fail("compute {} would have {} chunks; add 'compress yes' to drop the empty ones", id(), count);
    }

    layout_ = {static_cast<int>(std::max<std::int64_t>(count, 1)),
               {static_cast<int>(label_names().size()), {}},
               compresses_,
               {}};
    for (int chunk = 0; chunk < layout_.count; ++chunk) {
      if (compresses_) {
        layout_.labels.values.push_back(
            chunk < std::ssize(originals_) ? static_cast<double>(originals_[chunk]) : 0);
      }
      for (const double coordinate : bins_ ? bins_->centre_of(bin_of_chunk(chunk)) : std::vector<double>{}) {
        layout_.labels.values.push_back(coordinate);
      }
    }
  }

  [[nodiscard]] int bin_of_chunk(int chunk) const {
    return std::min(
        compresses_ && chunk < std::ssize(originals_) ? static_cast<int>(originals_[chunk]) - 1 : chunk,
        bins_->count() - 1);
  }

  void assign(const std::vector<std::int64_t>& numbers) {
    chunk_of_.clear();
    for (std::int64_t number : numbers) {
      const bool is_left_out = number == left_out;
      if (compresses_) {
        const auto found = std::ranges::lower_bound(originals_, number);
        number = found != originals_.end() && *found == number ? found - originals_.begin() + 1 : 0;
      }
      const bool is_stray = number < 1 || number > layout_.count;
      chunk_of_.push_back(
          is_left_out ? 0 : (is_stray ? (keeps_strays_ ? layout_.count : 0) : static_cast<int>(number)));
    }
    if (kept_) std::ranges::copy(chunk_of_, (*kept_)->write().begin());
  }

  static constexpr std::int64_t left_out = -1;

  System& system_;
  const Communicator& comm_;
  Selection selection_;
  std::optional<ChunkBins> bins_;
  std::optional<AtomValue> value_;
  std::string arguments_;
  std::string ids_;
  int limit_;
  bool limit_is_exact_;
  bool compresses_;
  bool keeps_strays_;
  bool counts_once_ = false;

  Hold hold_ = std::make_shared<bool>();
  std::optional<std::uint64_t> updated_at_;
  bool awaits_holder_ = false;  // a restart file was written within an average, whose fix may yet come back
  bool has_layout_ = false;     // one that may be kept
  ChunkLayout layout_;
  std::vector<std::int64_t> originals_;
  std::vector<int> chunk_of_;
  std::optional<ScopedField<int>> kept_;
};

const bool chunk_atom_registered = register_compute<ChunkAtom>("chunk/atom");

}  // namespace
}  // namespace mote
