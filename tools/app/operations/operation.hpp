#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "tools/app/operations/call.hpp"

namespace tuos {

/// The form of an answer in the API.
enum class Gives : std::uint8_t { rows, json, text, file };

/// Who may use an operation through the site. Each includes the operator, and for a question the auditor.
/// `members_and_providers` is every role, and `uploaders` those that have files to send.
enum class OpenTo : std::uint8_t { staff, members, uploaders, members_and_providers, operator_alone };

/// One thing that a user can ask or do. The command, its help, manual page and completion, the route, its OpenAPI entry
/// and its form all follow from this. Each method that takes a temporary changes it in one respect.
struct Operation {
  using Perform = Reply (*)(const Call&);
  /// A flag that makes a question of a step, or a step of a question. It has a route of its own.
  struct Variant {
    std::string_view flag;
    std::string_view word;  ///< What its route adds to the operation's words.
    std::string_view title;
  };

  std::string_view name;  ///< The command's words.
  std::string_view summary;
  std::string_view example;  ///< What follows the words.
  std::vector<Field> fields;
  Perform perform = nullptr;  ///< Null for a word that only groups commands.
  Access access = Access::read;
  Reach reach = Reach::everywhere;
  OpenTo audience = OpenTo::staff;
  Gives gives = Gives::rows;
  std::string_view path;   ///< If the route is not named after the words.
  std::string_view title;  ///< If the page is not.
  std::string_view former_name;
  std::string_view job;  ///< Its heading in the help.
  std::optional<Variant> variant;
  bool is_slow = false;  ///< It settles a period or reads the whole log, so quick questions are queued apart from it.
  bool is_about_a_run = false;  ///< Its reply depends on no later trading day's event, cash record or clock.
  bool takes_upload = false;
  bool takes_attachments = false;
  bool gives_receipt = false;  ///< That says when it arrived, so the site never dates it otherwise.
  std::string_view context;    ///< The route whose page stands beside its form.
  std::string_view totals;     ///< The columns that a page adds up, with spaces between.

  Operation&& open_to(OpenTo whom) && { return changed(audience, whom); }
  Operation&& only_at(Reach where) && { return changed(reach, where); }
  Operation&& opening(Access how) && { return changed(access, how); }
  Operation&& giving(Gives what) && { return changed(gives, what); }
  Operation&& at(std::string_view route) && { return changed(path, route); }
  Operation&& titled(std::string_view text) && { return changed(title, text); }
  /// The words go on working, but no help lists them.
  Operation&& formerly(std::string_view words) && { return changed(former_name, words); }
  Operation&& varied(Variant by) && { return changed(variant, std::optional(by)); }
  Operation&& previewed(std::string_view text) && { return std::move(*this).varied({"dry_run", "preview", text}); }
  Operation&& slow() && { return changed(is_slow, true); }
  Operation&& about_a_run() && { return changed(is_about_a_run, true); }
  Operation&& with_attachments() && { return changed(takes_attachments, true); }
  Operation&& receipted() && { return changed(gives_receipt, true); }
  Operation&& beside(std::string_view route) && { return changed(context, route); }
  Operation&& totalled(std::string_view columns) && { return changed(totals, columns); }
  Operation&& uploaded() && { return changed(takes_upload, true); }

  bool has_command() const { return includes(reach, Reach::terminal); }
  /// All have one, unless they need a path on the machine that Tuos runs on.
  bool has_route() const;
  /// With or without the variant's flag.
  Access access_when(bool is_varied) const;
  Access access_for(const Arguments& given) const;
  std::vector<Field> fields_at(Reach where) const;

 private:
  template <class Value>
  Operation&& changed(Value& member, Value value) {
    member = value;
    return std::move(*this);
  }
};

/// It records nothing.
Operation question(std::string_view name, std::string_view summary, std::string_view example,
                   std::initializer_list<Field> fields, Operation::Perform perform);
/// It appends to the log, and takes `dry_run`.
Operation step(std::string_view name, std::string_view summary, std::string_view example,
               std::initializer_list<Field> fields, Operation::Perform perform);
/// A question that only the site asks, since at a terminal other commands serve better.
Operation page(std::string_view name, std::string_view summary, std::initializer_list<Field> fields,
               Operation::Perform perform);
/// The first word of several commands.
Operation group(std::string_view name, std::string_view summary);

class OperationTable {
 public:
  void add(std::string_view job, const std::vector<Operation>& more);
  /// In the order of the help.
  const std::vector<Operation>& all() const { return all_; }
  /// By its name or its former one. Null if there is none.
  const Operation* find(std::string_view name) const;
  const Operation& operator[](Op advised) const { return *find(name_of(advised)); }

 private:
  std::vector<Operation> all_;
};

const OperationTable& operations();

}  // namespace tuos
