#include "method/bond_reaction.h"

#include "comm/directory.h"
#include "force/bond_forces.h"

namespace mote {
namespace {

int reacting_type(const System& system, const Identity& fix, const std::string& word) {
  if (!system.style.has(Typed::bond))
    fail("fix {} needs bonds; use {}", fix.style, AtomStyle::those_with(Typed::bond));
  return system.type_named(Typed::bond, word);
}

}  // namespace

Keyword BondReaction::chance_keyword() {
  return {"prob",
          {arg::real("fraction").at_least(0).at_most(1), arg::integer("seed").above(0)},
          "the chance that such a pair reacts; by default 1"};
}

BondReaction::BondReaction(const Identity& identity, const Arguments& arguments, const Context& context,
                           Purpose purpose)
    : Fix(identity, {.hooks = {Hook::pre_force}}),
      context_(context),
      every_(arguments["Nevery"].integer()),
      bond_type_(reacting_type(context.system, identity, arguments["bondtype"].word())),
      chance_(arguments.given("prob") ? arguments["prob"].real() : 1),
      noise_(arguments.given("prob") ? arguments["prob"].integer(1) : 0, purpose, identity.id) {
  set_offer({.vector_size = 2});
}

void BondReaction::begin_run() {
  if (!BondForces::of(context_.forces).chosen.style)
    fail("fix {} needs a bond_style; put one before the run", id());
}

std::vector<BondReaction::AtomPair> BondReaction::mutual_choices(const std::vector<Candidate>& pairs) const {
  const Communicator& comm = context_.comm;
  std::map<int, std::vector<Candidate>> by_home;
  for (const auto& [atoms, cost] : pairs) {
    for (int k = 0; k < 2; ++k)
      by_home[home_rank(atoms[k], comm.size())].push_back({{atoms[k], atoms[1 - k]}, cost});
  }
  std::vector<Candidate> offers = comm.deliver(by_home);
  std::ranges::sort(offers, {}, [](const Candidate& offer) {
    return std::tie(offer.atoms[0], offer.cost, offer.atoms[1]);
  });
  std::vector<AtomId> choosers;
  std::vector<AtomId> chosen;
  for (const Candidate& offer : offers) {
    if (!choosers.empty() && choosers.back() == offer.atoms[0]) continue;
    choosers.push_back(offer.atoms[0]);
    chosen.push_back(offer.atoms[1]);
  }
  const std::vector<AtomId> answers = look_up<AtomId>(comm, choosers, chosen, 1, chosen);
  std::vector<AtomPair> mutual;
  for (std::size_t k = 0; k < choosers.size(); ++k) {
    if (answers[k] == choosers[k] && choosers[k] < chosen[k]) mutual.push_back({choosers[k], chosen[k]});
  }
  return mutual;
}

void BondReaction::pre_force() {
  const Clock& clock = context_.system.clock;
  if (clock.step() == clock.run.first || clock.step() % every_ != 0) return;
  std::vector<AtomPair> pairs = mutual_choices(candidates());
  const Noise noise = noise_.at(clock.noise_tick());
  std::erase_if(pairs, [&](const AtomPair& pair) { return noise.centred(pair[0]).x + 0.5 >= chance_; });
  counts_[0] = static_cast<double>(context_.comm.sum(std::ssize(pairs)));
  counts_[1] += counts_[0];
  if (counts_[0] > 0) react(pairs);
}

}  // namespace mote
