#pragma once

#include <memory>
#include <optional>
#include <set>

#include "tools/io/documents/document.hpp"

namespace tuos {

class StreamedText;

/// What an operation answers. A terminal prints the report, and the rest is for the site.
struct Reply {
  Reply(Report answer = {}) : report(std::move(answer)) {}

  /// To the page of a route, or to the form of a step. It is left out for a role that may not go there.
  struct Link {
    std::string text;
    std::string path;
    std::vector<Input> inputs;
  };

  /// Lets the reader tick some rows, and take one step on them all.
  struct Picking {
    std::string column;          ///< Its values go into the field of the same name.
    std::set<std::string> open;  ///< Those that can be ticked.
    std::vector<Link> steps;     ///< All to one route, each with one input.
  };

  /// A step that was only tried, for a person who may now confirm it.
  struct Review {
    std::string digest;
    std::vector<Message> cautions;
    bool needs_override = false;
    bool needs_second_person = false;
  };

  /// Rows in `data`, or a `document`, which with `file_name` is that file's bytes.
  Report report;
  std::string file_name;
  /// In place of the report: a file that is written as it is worked out. It needs the call's store and viewer to last.
  std::shared_ptr<StreamedText> stream;
  /// Set by an operation that pages by itself: what to change for the next page, or nothing on the last.
  std::optional<std::vector<Input>> next;
  /// What it took for fields that were not given, so that a page's form and its download say the same.
  std::vector<Input> assumed;
  std::string title;
  std::optional<Document::Headline> headline;
  Document::Fields facts;  ///< A blank one is left out.
  std::vector<Link> links;
  std::optional<Picking> picking;
  std::optional<Review> review;
  bool adds_up = true;     ///< False if the totals that its operation asks for would mean nothing for these rows.
  bool is_signed = false;  ///< Its holder is to keep the rows exactly as they are.
  Message recorded;        ///< For a step that has recorded something: what to say if its answer cannot be given.
};

}  // namespace tuos
