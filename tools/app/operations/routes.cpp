#include "tools/app/operations/routes.hpp"

namespace tuos {
namespace {

constexpr auto api_formats = name_list("json", "csv", "table");

constexpr std::array fields_of_steps{
    option("override", Takes::text, "Why it is to be recorded in spite of cautions").like("The first file was right"),
    option("yes", Takes::text, "For pages: accepts the cautions that were shown").like("3f9a0c1d5e7b2468")};

constexpr Field time_of_step = option("at", Takes::time, "When it really happened, if that is not now").for_staff();
constexpr std::array fields_of_questions{
    option("as_of", Takes::position, "Read the log only up to this position").from(0).like("1500"),
    option("at", Takes::time, "The business time of the question (now)").for_staff()};

constexpr std::array fields_of_lists{
    option("offset", Takes::number, "How many rows to skip").from(0).up_to(INT32_MAX).like("0"),
    option("limit", Takes::number, "At most this many rows: 100 unless given, and up to 1,000")
        .up_to(largest_page)
        .like("100")};

constexpr Field format_of_reply{.name = "format",
                                .takes = Takes::choice,
                                .help = "json, or csv for the same rows as a file",
                                .choices = api_formats};

std::string path_of(const Operation& operation, bool varied) {
  std::string path = "/" + std::string(operation.name);
  std::ranges::replace(path, ' ', '/');
  if (!operation.path.empty() && !(varied && operation.has_command())) path = operation.path;
  return varied ? fmt::format("{}/{}", path, operation.variant->word) : path;
}

}  // namespace

Route::Route(const Operation& served, bool varied)
    : operation(served),
      is_variant(varied),
      writes(served.access_when(varied) > Access::read),
      path(path_of(served, varied)),
      title(varied ? served.variant->title : served.title),
      own_fields(served.fields_at(Reach::site)) {
  if (title.empty()) title = heading_for(served.name);
  if (served.variant) {
    const std::string_view mark = served.variant->flag;
    std::erase_if(own_fields, [&](const Field& field) {
      return field.name == mark || (varied ? field.excluded : field.needed) == mark;
    });
  }
  fields = own_fields;
  const auto add = [this](std::span<const Field> more) {
    for (const Field& field : more) {
      if (find_field(fields, field.name) == nullptr) fields.push_back(field);
    }
  };
  add(writes ? fields_of_steps : fields_of_questions);
  if (writes && !served.gives_receipt) add({&time_of_step, 1});
  if (!writes && served.gives == Gives::rows) add(fields_of_lists);
  add({&format_of_reply, 1});
}

std::string Route::summary() const { return is_variant ? title : std::string(operation.summary); }

Arguments Route::arguments(std::vector<Input> sent, bool as_dry_run) const {
  std::vector<Field> all = fields;
  const auto set = [&](std::string_view name) {
    if (find_field(all, name) == nullptr) all.push_back(flag(name, ""));
    sent.emplace_back(std::string(name), "true");
  };
  if (is_variant) set(operation.variant->flag);
  if (as_dry_run) set("dry_run");
  return {all, sent, Reach::site};
}

bool Route::allows(Role role) const {
  const OpenTo audience = operation.audience;
  const bool is_for_all = audience == OpenTo::members_and_providers;
  switch (role) {
    case Role::market_operator: return true;
    case Role::auditor: return !writes && audience != OpenTo::operator_alone;
    case Role::member: return audience == OpenTo::members || audience == OpenTo::uploaders || is_for_all;
    case Role::metering:
    case Role::metering_provider: return audience == OpenTo::uploaders || is_for_all;
    case Role::network_provider:
    case Role::indirect_member: return is_for_all;
  }
  return false;
}

const Route* Route::counterpart() const {
  const auto found = std::ranges::find_if(
      routes(), [this](const Route& each) { return &each != this && &each.operation == &operation; });
  return found == routes().end() ? nullptr : &*found;
}

std::string Route::address(const std::vector<Input>& inputs) const {
  std::vector<Input> known;
  for (const Input& each : inputs) {
    const Field* field = find_field(each.name == "at" ? fields : own_fields, each.name);
    if (field == nullptr || each.is_placeholder) continue;
    known.emplace_back(each.name, field->takes == Takes::flag && each.value.empty() ? "true" : each.value);
  }
  return address_of(path, known);
}

const std::vector<Route>& routes() {
  static const std::vector<Route> all = [] {
    std::vector<Route> list;
    for (const Operation& each : operations().all()) {
      if (!each.has_route()) continue;
      list.emplace_back(each, false);
      if (each.variant) list.emplace_back(each, true);
    }
    return list;
  }();
  return all;
}

const Route* route_at(std::string_view path) {
  const auto found = std::ranges::find(routes(), path, &Route::path);
  return found == routes().end() ? nullptr : &*found;
}

const Route* route_for(const Message::Piece& advised) {
  if (!advised.operation) return nullptr;
  const Operation& operation = operations()[*advised.operation];
  if (!operation.has_route()) return nullptr;
  const bool is_varied =
      operation.variant && std::ranges::count(advised.inputs, operation.variant->flag, &Input::name) > 0;
  return route_at(path_of(operation, is_varied));
}

}  // namespace tuos
