#pragma once

#include <string>

// Ed25519 through OpenSSL. Keys are PEM files, as `openssl genpkey -algorithm ed25519` makes them, and never enter the
// database.

namespace tuos {

/// Writes a private key that only its owner can read, and its public key. Refuses to replace either.
void make_key_pair(const std::string& private_path, const std::string& public_path);

std::string sign(std::string_view message, const std::string& private_path);

bool signature_holds(std::string_view message, std::string_view signature, const std::string& public_path);

}  // namespace tuos
