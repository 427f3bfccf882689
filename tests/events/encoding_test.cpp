#include <openssl/evp.h>

#include "events/bit_runs.hpp"
#include "events/bytes.hpp"
#include "events/merkle.hpp"
#include "events/series_events.hpp"
#include "tests/support/office.hpp"
#include "tools/dev/generator/random.hpp"

namespace tuos::testing {
namespace {

TEST(Leaf, ADayOrTimeOutsideTheCalendarIsRefused) {
  const Event good{.type = "holiday", .trading_day = Date::parse("2999-12-31")};
  EXPECT_EQ(type_of(decode_leaf(encode_leaf(good))), EventType::holiday);
  std::array<Event, 3> forged{good, good, good};
  forged[0].trading_day = Date{1'165'128'303};
  forged[1].business_time = {INT64_MAX};
  forged[2].recorded_time = {INT64_MIN};
  for (const Event& event : forged) {
    EXPECT_THROW(decode_leaf(encode_leaf(event)), Discrepancy);
    EXPECT_THROW(type_of(event), Discrepancy);
  }
}

TEST(Block, HasTheDocumentedBytes) {
  // The example of docs/log-format.md: 1000, 3000, 2000 in slots 1 to 3, in two equal rows.
  const std::array<Column, 1> columns{Column{0, 1000, 3000, 2000}};
  BlockWriter writer(2, 1);
  writer.add_row(SlotSet(0b1110), columns);
  writer.add_row(SlotSet(0b1110), columns);
  EXPECT_EQ(to_hex(writer.finish()),
            "010201"
            "000103"
            "01d00f020318"
            "000103"
            "00");
}

struct RandomRow {
  SlotSet slots;
  std::array<Column, 3> columns{};
};

RandomRow random_row(Random& random) {
  RandomRow row;
  const std::int64_t sparseness = random.between(1, 4) == 1 ? random.between(2, 200) : 1;
  for (int slot = 0; slot < slots_per_day; ++slot) row.slots[slot] = random.one_in(sparseness);
  row.slots.set(random.between(0, slots_per_day - 1));
  for (Column& column : row.columns) {
    const auto dropped_bits = random.between(0, 63);
    const auto step = static_cast<std::uint64_t>(power_of_ten(static_cast<int>(random.between(0, 6))));
    const bool drifting = random.one_in(2);
    std::uint64_t value = random.next();
    for (std::int64_t& cell : column) {
      value = (drifting ? value : 0) + (random.next() >> dropped_bits) * step;
      cell = random.one_in(500) ? INT64_MIN : static_cast<std::int64_t>(value);
    }
  }
  return row;
}

TEST(Block, CoversTheSlotsOfAnyOfItsRows) {
  // The format's example, with two rows in slots 1 to 3, and then a third in slots 7 to 9.
  const std::string block = from_hex(
                                "010301"
                                "00010301d00f020318"
                                "00010300"
                                "00070300")
                                .value_or("");
  for (int slot = 0; slot < 12; ++slot)
    EXPECT_EQ(block_covers(block, SlotSet().set(slot)), (slot >= 1 && slot <= 3) || (slot >= 7 && slot <= 9)) << slot;
}

TEST(Block, AnyValuesReadBackAsWritten) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Random random{seed};
    std::vector<RandomRow> rows{random_row(random), random_row(random)};
    rows.push_back(rows.back());
    BlockWriter writer(rows.size(), 3);
    for (const RandomRow& row : rows) writer.add_row(row.slots, row.columns);
    const std::string bytes = writer.finish();
    BlockReader reader(bytes, rows.size(), 3);
    for (const RandomRow& row : rows) {
      ASSERT_EQ(reader.next_row(), row.slots) << seed;
      for (std::size_t i = 0; i < 3; ++i) {
        std::vector<std::int64_t> expected;
        for_each_slot(row.slots, [&](int slot) { expected.push_back(row.columns[i][slot]); });
        ASSERT_EQ(std::vector(reader.values(i).begin(), reader.values(i).end()), expected) << seed;
      }
    }
  }
}

TEST(Block, EveryWidthAndLengthHasItsBitsInOrder) {
  Random random{2};
  for (unsigned width = 1; width <= 64; ++width) {
    for (const std::size_t count : {1, 7, 8, 9, 287, 288}) {
      std::vector<std::int64_t> numbers(count);
      std::string expected((count * width + 7) / 8, '\0');
      for (std::size_t bit = 0; bit < count * width; ++bit) {
        if (random.one_in(2)) continue;
        numbers[bit / width] |= static_cast<std::int64_t>(1ULL << bit % width);
        expected[bit / 8] = static_cast<char>(expected[bit / 8] | 1 << bit % 8);
      }
      std::string bytes;
      put_bits(numbers, width, bytes);
      ASSERT_EQ(to_hex(bytes), to_hex(expected)) << width;
      for (const std::uint64_t step : {1ULL, 1'000'000'000ULL, 10'000'000'000ULL}) {
        std::vector<std::int64_t> values(count);
        take_bits(bytes, width, values, -5ULL, step);
        for (std::size_t i = 0; i < count; ++i)
          ASSERT_EQ(static_cast<std::uint64_t>(values[i]), numbers[i] * step - 5) << width;
      }
    }
  }
}

TEST(Block, LabelsAreReadHoweverTheirJsonIsSpelled) {
  const auto labels_in = [](const std::string& body) {
    const SeriesLabels listed(*series_shape(EventType::transmission_right), body);
    std::string text;
    Labels labels;
    for (std::size_t row = 0; row < listed.rows(); ++row) {
      listed.get(row, labels);
      text += joined(labels, "|") + ";";
    }
    return text;
  };
  EXPECT_EQ(labels_in(R"({"holder":"Piña","rows":[["A",""],["C","D"]]})"), "Piña|A|;Piña|C|D;");
  EXPECT_EQ(labels_in(R"({"holder":"Pi\u00f1a","rows":[["A\"",""],["C","\\"]]})"), "Piña|A\"|;Piña|C|\\;");
  EXPECT_EQ(labels_in(R"({"rows": [["A","B"]], "holder": "H"})"), "H|A|B;");
  EXPECT_EQ(labels_in(R"({"holder":"H","rows":[]})"), "");
  for (const char* body : {R"({"holder":"H","rows":[["A"]]})", R"({"holder":"H","rows":[["A","B"]]}x)",
                           R"({"holder":"H","rows":[["A","B"],]})", R"({"holder":"H)", R"({"rows":[["A","B"]]})"})
    EXPECT_THROW(labels_in(body), Discrepancy) << body;
}

TEST(Block, DamagedBytesAreRefusedOrStayWithinLimits) {
  const SeriesShape& shape = *series_shape(EventType::readings);
  const Labels labels{"N"};
  std::array<Column, 2> columns{};
  Random random{1};
  for (std::int64_t& value : columns[0]) value = random.between(-1'000'000, 1'000'000);
  const Event whole = series_event(shape, day("2026-06-25"), {{&labels, all_slots(), columns}});
  int refused = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    Event event = whole;
    event.block[random.between(0, 16)] = static_cast<char>(random.next());
    if (random.one_in(4)) event.block.resize(random.between(0, std::ssize(event.block)));
    try {
      for (SeriesReader reader(shape, event); reader.next();) {
        reader.each(0, [](int /*slot*/, std::int64_t value) { ASSERT_LE(std::abs(value), largest_energy.units); });
      }
    } catch (const Discrepancy&) {
      ++refused;
    }
  }
  EXPECT_GT(refused, 2000);
}

Hash from_base64(const std::string& text) {
  std::string bytes(text.size(), '\0');
  const int size = EVP_DecodeBlock(reinterpret_cast<unsigned char*>(bytes.data()),
                                   reinterpret_cast<const unsigned char*>(text.data()), static_cast<int>(text.size()));
  return bytes.substr(0, size - std::count(text.begin(), text.end(), '='));
}

/// Some of the cases' numbers pass 63 bits, which event JSON never does.
std::uint64_t unsigned_member(const std::string& json, const std::string& name) {
  return std::stoull(json.substr(json.find("\"" + name + "\":") + name.size() + 3));
}

TEST(Merkle, AllPublishedCasesGiveTheirStatedResult) {
  REQUIRE_SHARED_FILES();
  int cases = 0;
  for (const auto& [name, text] : files_below(shared_path("data/rfc6962"))) {
    if (!name.ends_with(".json")) continue;
    ++cases;
    const Json json = Json::parse("{" + text.substr(text.find("\"root")));
    Proof proof;
    if (!json["proof"].null()) {
      for (const Json& hash : json["proof"].items()) proof.push_back(from_base64(hash.text()));
    }
    const auto hash = [&](const char* member) { return from_base64(json[member].text()); };
    const bool holds = name.starts_with("inclusion")
                           ? verify_inclusion(unsigned_member(text, "leafIdx"), unsigned_member(text, "treeSize"),
                                              hash("leafHash"), proof, hash("root"))
                           : verify_consistency(unsigned_member(text, "size1"), unsigned_member(text, "size2"),
                                                hash("root1"), hash("root2"), proof);
    EXPECT_EQ(holds, !json["wantErr"].boolean()) << name;
  }
  EXPECT_EQ(cases, 196);
}

/// The definition in RFC 6962, section 2.1.
Hash root_by_definition(std::span<const Hash> leaves) {
  if (leaves.size() == 1) return leaves[0];
  std::size_t split = 1;
  while (2 * split < leaves.size()) split *= 2;
  return sha256({"\x01", root_by_definition(leaves.first(split)), root_by_definition(leaves.subspan(split))});
}

TEST(Merkle, EveryProofOfSmallTreesHolds) {
  std::vector<Hash> leaves;
  std::vector<Hash> roots{""};
  Frontier frontier;
  WholeTree tree;
  EXPECT_EQ(to_hex(frontier.root()), "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855");
  for (std::uint64_t size = 1; size <= 40; ++size) {
    leaves.push_back(sha256({std::to_string(size)}));
    frontier.append(leaves.back());
    tree.append(leaves.back());
    roots.push_back(root_by_definition(leaves));
    ASSERT_EQ(frontier.root(), roots[size]);
    for (std::uint64_t i = 0; i < size; ++i) {
      ASSERT_TRUE(verify_inclusion(i, size, leaves[i], prove_inclusion(i, size, tree.subtrees()), roots[size]));
      ASSERT_TRUE(
          verify_consistency(i + 1, size, roots[i + 1], roots[size], prove_consistency(i + 1, size, tree.subtrees())));
    }
  }
}

}  // namespace
}  // namespace tuos::testing
