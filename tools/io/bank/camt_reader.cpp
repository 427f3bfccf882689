// ISO 20022 camt.053, in its versions 02 to 08.

#include <fmt/format.h>

#include "domain/decimal.hpp"
#include "tools/io/bank/read_statement.hpp"
#include "tools/io/readers/date_spellings.hpp"
#include "tools/io/readers/table_reader.hpp"
#include "tools/io/readers/xml_reader.hpp"

namespace tuos {
namespace {

/// The versions differ in what they nest, such as a party's name within `Pty`, so elements are known by their ends.
class CamtReader {
 public:
  CamtReader(const ByteStream& text, const CountEntry& count)
      : count_(count),
        xml_(
            text, [this](const XmlTag& tag) { start(tag); },
            [this](std::string_view /*name*/, std::string_view value) { end(value); }, XmlReader::Origin::file) {}

  std::vector<ReadStatement> read() {
    while (xml_.advance()) {
    }
    if (all_.empty()) throw Unreadable{0, "it holds no statement"};
    return std::move(all_);
  }

 private:
  /// A balance or an entry, as far as it has been read.
  struct Figure {
    std::optional<Money> amount;
    std::string currency;
    std::string side;
    std::string kind;  ///< A balance's type, or an entry's status.
    std::optional<Moment> time;
    std::optional<Moment> value_time;
  };

  static constexpr std::string_view statement_path = "/Document/BkToCstmrStmt/Stmt";

  /// The way to the current element from its statement. Empty outside one.
  std::string_view within() const {
    return path_.starts_with(statement_path) ? std::string_view(path_).substr(statement_path.size()) : "";
  }

  void start(const XmlTag& tag) {
    path_.append("/").append(tag.name);
    const std::string_view at = within();
    if (path_ == statement_path) {
      statement_ = {.head = {.days = {eternity, dawn}}, .line = xml_.line()};
      balances_.clear();
    } else if (at == "/Bal" || at == "/Ntry") {
      figure_ = {};
      entry_ = {.line = xml_.line()};
      parties_ = {};
    } else if (at == "/Bal/Amt" || at == "/Ntry/Amt") {
      figure_.currency = words(tag["Ccy"]);
    }
  }

  void end(std::string_view given) {
    const std::string_view at = within();
    if (path_ == statement_path) {
      end_statement();
    } else if (at == "/Bal") {
      if (figure_.kind == "ITBD") balances_.try_emplace("first ITBD", figure_);
      balances_[figure_.kind] = figure_;
    } else if (at == "/Ntry") {
      end_entry();
    } else if (const std::string value = at.empty() ? "" : words(given); !value.empty()) {
      take(at, value);
    }
    path_.resize(path_.rfind('/'));
  }

  void take(std::string_view at, const std::string& value) {
    if (at == "/Id") statement_.head.id = value;
    if (at == "/ElctrncSeqNb" || at == "/LglSeqNb") statement_.head.number = parse_decimal(value, 0).units;
    if (at == "/Acct/Id/IBAN" || at == "/Acct/Id/Othr/Id") statement_.head.account = value;
    if (at == "/Bal/Amt" || at == "/Ntry/Amt") figure_.amount = bank_amount(value, xml_.line());
    if (at == "/Bal/CdtDbtInd" || at == "/Ntry/CdtDbtInd") figure_.side = value;
    if (at == "/Bal/Tp/CdOrPrtry/Cd" || at == "/Ntry/Sts" || at == "/Ntry/Sts/Cd") figure_.kind = value;
    if (at.starts_with("/Bal/Dt/") || at.starts_with("/Ntry/BookgDt/")) figure_.time = time_in(at, value);
    if (at.starts_with("/Ntry/ValDt/")) figure_.value_time = time_in(at, value);
    if (at.starts_with("/Ntry/")) take_detail(at, value);
  }

  void take_detail(std::string_view at, const std::string& value) {
    const auto holds = [&](std::string_view part) { return at.find(part) != std::string_view::npos; };
    const std::string_view name = at.substr(at.rfind('/') + 1);
    if (at == "/Ntry/BookgDt/DtTm") entry_.is_timed = true;
    if (at == "/Ntry/AcctSvcrRef") entry_.reference = value;
    if ((at == "/Ntry/RvslInd" && (value == "true" || value == "1")) || holds("/RtrInf/")) entry_.is_reversal = true;
    if (at == "/Ntry/BkTxCd/Domn/Fmly/SubFmlyCd") entry_.code = value;
    if (at.ends_with("/RltdPties/Dbtr/Nm") || at.ends_with("/RltdPties/Dbtr/Pty/Nm")) parties_[0] = value;
    if (at.ends_with("/RltdPties/Cdtr/Nm") || at.ends_with("/RltdPties/Cdtr/Pty/Nm")) parties_[1] = value;
    if (at.ends_with("/DbtrAcct/Id/IBAN") || at.ends_with("/DbtrAcct/Id/Othr/Id"))
      entry_.party_accounts.push_back(value);
    constexpr auto said = name_list("Ustrd", "EndToEndId", "InstrId", "PmtInfId", "MsgId", "ChqNb", "AddtlTxInf",
                                    "AddtlNtryInf", "AddtlRmtInf", "AddtlInf");
    const bool is_said = std::ranges::count(said, name) > 0 || (holds("/Strd/") && (name == "Ref" || name == "Nb"));
    if (is_said && value != "NOTPROVIDED") add_words(entry_.text, value, xml_.line());
  }

  void end_entry() {
    count_();
    if (figure_.kind.empty()) throw Unreadable{entry_.line, "the entry has no status"};
    if (figure_.kind == "PDNG" || figure_.kind == "INFO" || figure_.kind == "FUTR") return void(++statement_.pending);
    if (figure_.kind != "BOOK")
      throw Unreadable{entry_.line, in_quotes(figure_.kind) + " is not the status of an entry"};
    if (!figure_.time) figure_.time = figure_.value_time;
    std::tie(entry_.amount, entry_.booked) = whole(figure_, entry_.line);
    entry_.currency = figure_.currency;
    entry_.party = parties_.at(entry_.amount.negative() ? 1 : 0);
    if (entry_.amount.negative()) entry_.party_accounts.clear();
    statement_.entries.push_back(std::move(entry_));
  }

  /// A statement that is sent in pages has interim balances between them.
  void end_statement() {
    const auto first_of = [&](std::initializer_list<const char*> kinds) {
      const auto* found = std::ranges::find_if(kinds, [&](const char* each) { return balances_.contains(each); });
      return found == kinds.end() ? nullptr : &balances_.at(*found);
    };
    const long line = statement_.line;
    const Figure* closing = first_of({"CLBD", "ITBD"});
    if (closing == nullptr) throw Unreadable{line, "the statement has no closing booked balance"};
    if (statement_.head.account.empty()) throw Unreadable{line, "the statement names no account"};
    BankStatement& head = statement_.head;
    head.closing = whole(*closing, line).first;
    head.days.to = whole(*closing, line).second.date();
    statement_.currency = closing->currency;
    const Figure* opening = first_of({"OPBD", "PRCD", "first ITBD"});
    statement_.has_opening =
        opening != nullptr && (opening->kind != closing->kind || opening->amount != closing->amount);
    if (opening != nullptr) {
      head.opening = whole(*opening, line).first;
      head.days.from = whole(*opening, line).second.date();
      if (opening->currency != closing->currency)
        statement_.fault.emplace(line, "its opening and closing balances are in different currencies");
    }
    statement_.finish();
    all_.push_back(std::move(statement_));
  }

  static std::pair<Money, Moment> whole(const Figure& figure, long line) {
    if (!figure.amount || !figure.time || (figure.side != "CRDT" && figure.side != "DBIT"))
      throw Unreadable{line, "an entry or a balance needs an amount, a date, and CRDT or DBIT"};
    return {figure.side == "CRDT" ? *figure.amount : -*figure.amount, *figure.time};
  }

  Moment time_in(std::string_view at, const std::string& value) const {
    const auto time =
        at.ends_with("/DtTm") ? parse_spelled_time(value).month_first : Moment::parse(value.substr(0, 10));
    if (!time || !is_plausible(time->date())) throw Unreadable{xml_.line(), in_quotes(value) + " is not a date"};
    return Moment::of(time->date(), time->second_of_day());
  }

  std::string words(std::string_view given) const {
    std::string text;
    add_words(text, given, xml_.line());
    return text;
  }

  const CountEntry& count_;
  XmlReader xml_;
  std::string path_;
  std::vector<ReadStatement> all_;
  ReadStatement statement_;
  ByName<Figure> balances_;
  Figure figure_;
  ReadStatement::Line entry_;
  std::array<std::string, 2> parties_;  ///< The debtor and the creditor.
};

}  // namespace

bool starts_like_camt(std::string_view start) {
  return starts_like_xml(start) &&
         (start.find("camt.053") != std::string_view::npos || start.find("BkToCstmrStmt") != std::string_view::npos);
}

std::vector<ReadStatement> read_camt(const ByteStream& text, const CountEntry& count) {
  return CamtReader(text, count).read();
}

}  // namespace tuos
