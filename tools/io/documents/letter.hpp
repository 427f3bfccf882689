#pragma once

#include "domain/cash_records.hpp"
#include "events/log.hpp"
#include "tools/io/documents/document.hpp"
#include "tools/io/documents/letterhead.hpp"

namespace tuos {

/// An issued notice in writing (Rules 9.6.3). `basis` is the log that it was decided on.
std::string notice_letter(const Timed<Notice>& notice, const Head& basis, const Letterhead& head = {},
                          const Table& figures = {});
/// The same for PDF and HTML.
Document notice_document(const Timed<Notice>& notice, const Head& basis, const Letterhead& head = {},
                         const Table& figures = {});

/// Ends a letter with the figures behind it, if it has any, and with who it is from.
void close_letter(Document& letter, const Table& figures);

}  // namespace tuos
