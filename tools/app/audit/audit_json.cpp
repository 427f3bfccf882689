#include "tools/app/audit/audit_json.hpp"

#include "events/bytes.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {

Json head_json(const Head& head) { return Json::object({{"position", head.position}, {"root", to_hex(head.root)}}); }

Head head_from(const Json& json) {
  if (json["position"].integer() < 0) throw Discrepancy("a position is negative");
  return {json["position"].integer(), hash_from(json["root"])};
}

Json proof_json(const Proof& proof) {
  Json list = Json::array();
  for (const Hash& hash : proof) list.push(to_hex(hash));
  return list;
}

Proof proof_from(const Json& json) {
  Proof proof;
  for (const Json& hash : json.items()) proof.push_back(hash_from(hash));
  return proof;
}

Hash hash_from(const Json& json) {
  const auto hash = from_hex(json.text());
  if (!hash || hash->size() != hash_size) throw Discrepancy("a hash is not 64 hexadecimal digits");
  return *hash;
}

void read_json_file(const std::string& path, std::string_view family, const std::function<void(const Json&)>& read) {
  try {
    const Json json = Json::parse(read_file(path));
    if (json["format"].text() != std::string(family) + "-1")
      throw Discrepancy("its format is {}", json["format"].compact());
    read(json);
  } catch (const Discrepancy& fault) {
    throw Refusal("{} is not a {} file that this program can read: {}", path, family, fault.what());
  }
}

}  // namespace tuos
