#include "core/state.h"

#include <deque>
#include <random>

#include "core/checksum.h"
#include "core/text.h"
#include "io/restart_format.h"
#include "support/catch.h"

namespace mote::test {
namespace {

struct Sample {
  std::uint64_t bits = 0;
  double real = 0;
  std::optional<int> maybe;
  std::vector<std::string> texts;
  std::deque<std::vector<double>> rows;
  std::map<std::string, Vec3> points;
  bool operator==(const Sample&) const = default;

  void keep(State& state) {
    state("bits", bits);
    state("real", real);
    state("maybe", maybe);
    state("texts", texts);
    state("rows", rows);
    state("points", points);
  }
};

Sample random_sample(std::mt19937_64& random) {
  const auto real = [&] {
    return std::ldexp(static_cast<double>(random()), static_cast<int>(random() % 2000) - 1100);
  };
  Sample sample{random(), real(), random() % 2 == 0 ? std::optional(-3) : std::nullopt, {}, {}, {}};
  for (auto count = random() % 4; count > 0; --count) {
    sample.texts.emplace_back(random() % 3, static_cast<char>(random() % 255 + 1));
    sample.rows.emplace_back(random() % 3, real());
    sample.points[sample.texts.back() + '/'] = {real(), real(), real()};
  }
  return sample;
}

Sample sample_in(std::string_view file) {
  const std::int64_t head_bytes =
      RestartHead::head_bytes(file.substr(0, RestartHead::preamble_bytes), std::ssize(file));
  RestartHead head = RestartHead::decoded(file.substr(0, head_bytes), std::ssize(file));
  Sample sample{.maybe = 1, .texts = {"old"}, .rows = {{1}}, .points = {{"old", {}}}};
  State(head.sections, State::Direction::load, State::Purpose::restart)("sample", sample);
  return sample;
}

TEST_CASE("any state comes back from its bytes, and damaged bytes give a state or an Error") {
  std::mt19937_64 random(12);
  int refusals = 0;
  for (int round = 0; round < 3000; ++round) {
    Sample sample = random_sample(random);
    RestartHead head{{}, {{"atoms/x", Section::Type::real, 2, 3}}};
    State(head.sections, State::Direction::save, State::Purpose::restart)("sample", sample);
    std::string file = head.encoded() + std::string(2 * 3 * 8 + RestartHead::checksum_bytes, ' ');
    REQUIRE(sample_in(file) == sample);

    file[random() % file.size()] = static_cast<char>(random());
    try {
      sample_in(file);
    } catch (const Error&) {
      ++refusals;
    }
  }
  CHECK(refusals > 1000);
}

TEST_CASE("the checksum is CRC-32, however it is cut") {
  const std::string_view text = "123456789";
  for (std::size_t cut = 0; cut <= text.size(); ++cut) {
    Checksum first;
    Checksum second;
    first.add(text.substr(0, cut), static_cast<std::int64_t>(text.size() - cut));
    second.add(text.substr(cut), 0);
    second.merge(first);
    CHECK(second.value == 0xCBF43926);
  }
}

TEST_CASE("durations are read in all their forms") {
  std::mt19937 random(3);
  for (int round = 0; round < 200; ++round) {
    const auto seconds = static_cast<double>(random() % 1'000'000);
    REQUIRE(to_duration(clock_time(seconds)) == seconds);
  }
  for (const auto& [word, seconds] : std::map<std::string, double>{{"90s", 90},
                                                                   {"15m", 900},
                                                                   {"1.5h", 5400},
                                                                   {"2d", 172800},
                                                                   {"7", 7},
                                                                   {"2:03", 123},
                                                                   {"1-02:00:01", 93601}}) {
    CHECK(to_duration(word) == seconds);
  }
  for (const char* bad :
       {"", "h", "-1", "-5m", "1:", ":1", "1::1", "1:2:3:4", "1-2", "1-2:3", "5x", "1e3s", "1h30m"}) {
    CHECK_FALSE(to_duration(bad));
  }
}

}  // namespace
}  // namespace mote::test
