#include "potential/hybrid_pair.h"

#include "potential/type_pair_style.h"

namespace mote {
namespace {

void add_scaled_probe(const PairStyle& style, double factor, const Rows<PairProbe>& pairs) {
  Buffer<PairProbe> buffer;
  const Rows<PairProbe> own = buffer.prepare(pairs.size());
  const int count = static_cast<int>(pairs.size());
  for_each(
      "copy probes", count, KOKKOS_LAMBDA(int k) {
        own[k] = pairs[k];
        own[k].energy = own[k].coulomb_energy = own[k].force_over_r = 0;
      });
  style.probe(own);
  for_each(
      "scale probes", count, KOKKOS_LAMBDA(int k) {
        pairs[k].energy += factor * own[k].energy;
        pairs[k].coulomb_energy += factor * own[k].coulomb_energy;
        pairs[k].force_over_r += factor * own[k].force_over_r;
      });
}

class HybridPair final : public PairStyle {
 public:
  HybridPair(StyleOrigin origin, EarlierStyles earlier, PartFactors factors)
      : origin_(std::move(origin)), earlier_(earlier), is_scaled_(factors == PartFactors::given) {}

  void configure(const Arguments& settings) override {
    parts_.clear();
    assigned_.clear();
    const auto is_style = [](const std::string& word) { return pair_styles().has(word); };
    for (Words words = settings["style"].words; !words.empty();) {
      Part& part = parts_.emplace_back();
      if (is_scaled_) take_factor(words, part);
      const std::string name(without_suffix(words[0]));
      if (name.starts_with("hybrid")) {
        fail("pair_style {} cannot hold another hybrid style; list all styles in one", origin_.name);
      }
      const ForceStyle<PairStyle>& style = pair_styles().find(name);
      auto end = std::ranges::find_if(words.subspan(1), is_style);
      if (is_scaled_ && end != words.end() && end != words.begin() + 1) --end;
      part.name = name;
      part.style = style.make({name, style.coefficients, origin_.comm});
      part.style->configure(parse_part(style.settings, name, Words(words.begin() + 1, end)));
      words = Words(end, words.end());
    }
  }

  void set_coefficients(IndexRange first, IndexRange second, Words values) override {
    const Arguments arguments = origin_.coefficients.parse("pair_coeff for " + origin_.name, values);
    const bool is_none = arguments["style"].is("none");
    Words coefficients = arguments["coefficient"].words;
    const std::size_t part = is_none ? 0 : part_for(without_suffix(arguments["style"].word()), coefficients);
    if (!is_none) parts_[part].style->set_coefficients(first, second, coefficients);
    for (const TypePair& types : type_pairs(first, second)) {
      std::set<std::size_t>& parts = assigned_[types];
      if (is_none || earlier_ == EarlierStyles::replaced) parts.clear();
      if (!is_none) parts.insert(part);
    }
  }

  void keep(State& state) override {
    state.each("parts", parts_, [&](State& part_state, Part& part) {
      part.keep(part_state, pair_styles(), origin_.comm);
      state.require(part.style != nullptr, "parts");
      if (is_scaled_) part_state("variable", part.variable);
      if (is_scaled_ && !part.variable) part_state("factor", part.factor);
      state.require(!part.variable || part.variable->starts_with("v_"), "parts");
    });
    std::vector<int> uses;  // two types and a part, or -1 for none
    for (const auto& [types, parts] : assigned_) {
      if (parts.empty()) uses.insert(uses.end(), {types.first, types.second, -1});
      for (const std::size_t part : parts) {
        uses.insert(uses.end(), {types.first, types.second, static_cast<int>(part)});
      }
    }
    state("uses", uses);
    for (std::size_t last = 2; last < uses.size(); last += 3) {
      state.require(uses[last] < std::ssize(parts_), "uses");
      std::set<std::size_t>& parts = assigned_[{uses[last - 2], uses[last - 1]}];
      if (uses[last] >= 0) parts.insert(uses[last]);
    }
  }

  [[nodiscard]] PairNeeds needs() const override {
    PairNeeds all;
    for (const Part& part : parts_) all.merge(part.style->needs());
    return all;
  }

  [[nodiscard]] int ewald_terms(const TypePair& types) const override {
    int terms = 0;
    for (const std::size_t part : parts_for(types)) terms += parts_[part].style->ewald_terms(types);
    return terms;
  }

  [[nodiscard]] PairBath bath(int types) const override {
    PairBath all;
    for (const Part& part : parts_) {
      if (part.style->options.is_computed) all.merge(part.style->bath(types));
    }
    return all;
  }

  [[nodiscard]] std::vector<std::string> variables() const override {
    std::vector<std::string> names;
    for (const Part& part : parts_) {
      if (part.variable) names.push_back(*part.variable);
    }
    return names;
  }

  void set_variables(std::span<const double> values) override {
    auto value = values.begin();
    for (Part& part : parts_) {
      if (part.variable) part.factor = *value++;
    }
  }

  void prepare(const PairSetting& setting) override {
    std::vector<std::set<TypePair>> pairs_of(parts_.size());
    for (const TypePair& types : type_pairs({1, setting.types}, {1, setting.types})) {
      for (const std::size_t part : parts_for(types)) pairs_of[part].insert(types);
    }
    for (std::size_t part = 0; part < parts_.size(); ++part) {
      if (pairs_of[part].empty()) {
        fail("no pair of types uses style {0}; add 'pair_coeff I J {0} ...', or take it out of pair_style",
             parts_[part].name);
      }
      if (auto* const typed = dynamic_cast<TypePairStyle*>(parts_[part].style.get())) {
        typed->restrict_to(std::move(pairs_of[part]));
      }
      PairSetting own = setting;
      own.part = static_cast<int>(part);
      parts_[part].style->prepare(own);
    }
  }

  [[nodiscard]] double cutoff() const override { return largest(&PairStyle::cutoff); }
  [[nodiscard]] double nominal_cutoff() const override { return largest(&PairStyle::nominal_cutoff); }

  [[nodiscard]] TailCorrection tail(std::span<const double> atoms_by_type) const override {
    TailCorrection total;
    for (const Part& part : parts_) {
      const TailCorrection own = part.style->tail(atoms_by_type);
      total += {part.factor * own.energy, part.factor * own.virial};
    }
    return total;
  }

  [[nodiscard]] Tally add_forces(const ForcePass& pass, const PairLists& lists, const SpecialWeights& weights,
                                 const Box& box) const override {
    Tally total;
    ForcePass own = pass;
    for (const Part& part : parts_) {
      const PairOptions& modified = part.style->options;
      if (!modified.is_computed || part.factor == 0) continue;
      own.scale = part.factor;
      total.merge(part.style->add_forces(own, lists, modified.weights_in_place_of(weights), box));
    }
    return total;
  }

  void add_densities(const Rows<double>& densities, const ForcePass& pass, const PairLists& lists,
                     const SpecialWeights& weights, const Box& box) override {
    for (const Part& part : parts_) {
      if (part.style->options.is_computed) part.style->add_densities(densities, pass, lists, weights, box);
    }
  }

  void probe(const Rows<PairProbe>& pairs) const override {
    for (const Part& part : parts_) {
      if (part.style->options.special_lj || part.style->options.special_coulomb) {
        fail("single pairs cannot be asked for after 'pair_modify pair {} special'; use special_bonds alone",
             part.name);
      }
      if (part.factor == 1) part.style->probe(pairs);
      if (part.factor != 1 && part.factor != 0) add_scaled_probe(*part.style, part.factor, pairs);
    }
  }

  std::vector<PairStyle*> parts_named(std::string_view name) override {
    std::vector<PairStyle*> found;
    for (const Part& part : parts_) {
      if (name.empty() || part.name == name) found.push_back(part.style.get());
    }
    return found;
  }

 private:
  struct Part : Chosen<PairStyle> {
    double factor = 1;
    std::optional<std::string> variable;  // that sets it
  };

  void take_factor(Words& words, Part& part) const {
    const std::optional<double> number = to_real(words[0]);
    if (!arg::real("factor").or_variable().accepts(words[0]) || words.size() == 1) {
      fail(
          "pair_style {} takes a factor and then a style, not '{}'; write a number or v_name before each "
          "style",
          origin_.name, joined(words));
    }
    part.factor = number.value_or(1);
    if (!number) part.variable = words[0];
    words = words.subspan(1);
  }

  /// A surplus word is more likely a misspelt style than an argument.
  static Arguments parse_part(const Syntax& syntax, const std::string& name, Words words) {
    const std::size_t expected = syntax.parameters().size();
    for (std::size_t k = 0; k < words.size() && syntax.keywords().empty(); ++k) {
      if ((k >= expected || syntax.parameters()[k].is_optional) && !to_real(words[k])) {
        static_cast<void>(pair_styles().find(words[k]));
      }
    }
    return syntax.parse("pair style " + name, words);
  }

  /// Takes the number of a repeated style off the front of `coefficients`.
  std::size_t part_for(std::string_view name, Words& coefficients) const {
    std::vector<std::size_t> found;
    std::vector<std::string> names;
    for (std::size_t part = 0; part < parts_.size(); ++part) {
      if (parts_[part].name == name) found.push_back(part);
      names.push_back(parts_[part].name);
    }
    if (found.empty()) {
      fail("pair_coeff must name one of the styles of pair_style {}, not '{}'; {}", origin_.name, name,
           suggestion(name, names));
    }
    if (found.size() == 1) return found[0];
    const int number =
        IndexRange::single(coefficients.empty() ? "" : coefficients[0], static_cast<int>(found.size()),
                           fmt::format("number after {}", name));
    coefficients = coefficients.subspan(1);
    return found[number - 1];
  }

  /// Unlike types are mixed if both use the same styles.
  [[nodiscard]] std::set<std::size_t> parts_for(const TypePair& types) const {
    if (const auto given = assigned_.find(types); given != assigned_.end()) return given->second;
    const auto [i, j] = types;
    if (i != j && parts_for({i, i}) == parts_for({j, j})) return parts_for({i, i});
    fail(
        "types {0} and {1} have no pair style, and none can be mixed; add 'pair_coeff {0} {1} STYLE ...' or "
        "'pair_coeff {0} {1} none'",
        i, j);
  }

  [[nodiscard]] double largest(double (PairStyle::*value)() const) const {
    double most = 0;
    for (const Part& part : parts_) most = std::max(most, (*part.style.*value)());
    return most;
  }

  StyleOrigin origin_;
  EarlierStyles earlier_;
  bool is_scaled_;
  std::vector<Part> parts_;
  std::map<TypePair, std::set<std::size_t>> assigned_;
};

}  // namespace

ForceStyle<PairStyle> hybrid_pair_style(std::string summary, EarlierStyles earlier, PartFactors factors) {
  const std::string before = factors == PartFactors::given ? "after a factor or v_name, and " : "";
  return {Syntax(std::move(summary),
                 {arg::word("style").repeated().means("each " + before + "followed by its own arguments")}),
          Syntax("", {arg::word("style").means("or none; followed by its number if it is listed twice"),
                      arg::word("coefficient").optional().repeated()}),
          [=](const StyleOrigin& origin) { return std::make_unique<HybridPair>(origin, earlier, factors); }};
}

}  // namespace mote
