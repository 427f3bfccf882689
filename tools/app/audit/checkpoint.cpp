#include "tools/app/audit/checkpoint.hpp"

#include <bit>

#include "events/bytes.hpp"
#include "tools/app/audit/audit_json.hpp"
#include "tools/app/audit/signature.hpp"
#include "tools/app/audit/verify.hpp"
#include "tools/app/data/log_listing.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

std::string signed_text(const Head& head) {
  return fmt::format("tuos-checkpoint-1\n{}\n{}\n", head.position, to_hex(head.root));
}

}  // namespace

Report save_checkpoint(const Log& log, Position position, const std::string& path, const std::string& key_path) {
  const Frontier tree = check_log(log, position);
  const Head head{position, tree.root()};
  const Json saved =
      Json::object({{"format", "tuos-checkpoint-1"},
                    {"position", position},
                    {"root", to_hex(head.root)},
                    {"peaks", proof_json(tree.peaks())},
                    {"signature", key_path.empty() ? Json() : Json(to_hex(sign(signed_text(head), key_path)))}});
  save_file(path, saved.pretty() + "\n");
  Report report = log_head(log, position);
  report.say(fmt::format("Saved {} checkpoint to {}. Keep it where the database's operator cannot change it.",
                         key_path.empty() ? "an unsigned" : "a signed", path));
  return report;
}

std::optional<Checkpoint> load_checkpoint(const CheckpointSource& source, Report& report) {
  if (source.path.empty()) {
    if (!source.public_key_path.empty()) throw UsageError("{} needs {}", input("public_key"), input("checkpoint"));
    return std::nullopt;
  }
  Checkpoint checkpoint;
  std::optional<std::string> signature;
  read_json_file(source.path, "tuos-checkpoint", [&](const Json& json) {
    checkpoint = {head_from(json), proof_from(json["peaks"])};
    if (!json["signature"].null()) signature = from_hex(json["signature"].text()).value_or("");
  });
  if (source.public_key_path.empty()) {
    if (signature)
      report.warnings.push_back(
          compose("the checkpoint's signature was not checked; add {}", input_for("public_key", "FILE")));
  } else if (!signature || !signature_holds(signed_text(checkpoint.head), *signature, source.public_key_path)) {
    throw Discrepancy("{} is not signed by the key in {}", source.path, source.public_key_path);
  }
  // The peaks are not signed, so they count only if they give the root, which is.
  const auto size = static_cast<std::uint64_t>(checkpoint.head.position);
  const auto peak = [&](std::uint64_t end, std::uint64_t /*size*/) { return checkpoint.peaks[std::popcount(end) - 1]; };
  if (std::ssize(checkpoint.peaks) != std::popcount(size) || Frontier(size, peak).root() != checkpoint.head.root) {
    throw Discrepancy("{} has been changed: its peaks do not give its position and root", source.path);
  }
  return checkpoint;
}

}  // namespace tuos
