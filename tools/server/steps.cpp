#include "tools/server/steps.hpp"

#include "tools/app/access/tokens.hpp"
#include "tools/server/pages/pages.hpp"

namespace tuos {
namespace {

class StepPages {
 public:
  StepPages(Asking& asking, FormMemory& memory, Visit& visit, SentFiles sent)
      : asking_(asking),
        memory_(memory),
        visit_(visit),
        token_(visit.token->sha256),
        sent_(sent.files.empty() ? memory.files_of(token_, visit.control("_form")) : std::move(sent)) {}

  /// A link that gives all that the step needs leads straight to its review.
  HttpResponse arrive() {
    const Route& route = *visit_.route;
    const auto is_lacking = [&](const Field& field) {
      return includes(field.required_at, Reach::site) && visit_.value(field.name).empty();
    };
    if (route.operation.takes_upload || std::ranges::any_of(route.own_fields, is_lacking)) return form("");
    try {
      return review("");
    } catch (const Error& error) {
      if (error.kind() != Failure::usage && error.kind() != Failure::refused) throw;
      return form(error.kind() == Failure::usage ? "" : error.message());
    }
  }

  HttpResponse review(const Message& remark, int status = 200) {
    prepare();
    return {status, html_type, review_page(visit_, asking_.review(sent_.files), remark)};
  }

  HttpResponse take() {
    const auto once = [&] {
      try {
        return asking_.answer(sent_.files);
      } catch (const AwaitingApproval& waiting) {
        return HttpResponse{409, html_type, awaiting_page(visit_, waiting)};
      }
    };
    const std::string form = visit_.control("_form");
    try {
      return form.empty() || visit_.control("_seen").empty() ? once() : memory_.answer_once(token_, form, once);
    } catch (const Outdated&) {
      return review("Nothing was recorded, because this has changed since you looked. Check it again.", 409);
    } catch (const NeedsYes&) {
      return review("", 409);
    } catch (const Error& error) {
      if (error.kind() != Failure::unavailable) prepare();
      throw;
    }
  }

 private:
  HttpResponse form(const Message& complaint) {
    prepare();
    return {200, html_type, form_page(visit_, complaint)};
  }

  /// For whichever form is shown next.
  void prepare() {
    if (!visit_.form.empty()) return;
    visit_.form = random_text();
    for (const SentFile& each : sent_.files) visit_.kept_files.push_back(each.name);
    if (!sent_.files.empty()) memory_.keep_files(token_, visit_.form, sent_);
    asking_.find_context();
  }

  Asking& asking_;
  FormMemory& memory_;
  Visit& visit_;
  const std::string& token_;
  SentFiles sent_;
};

}  // namespace

bool only_looks(const Visit& visit, bool is_posted) { return !is_posted || visit.controls.contains("_review"); }

HttpResponse answer_step(Asking& asking, FormMemory& memory, Visit& visit, bool is_posted, SentFiles sent) {
  StepPages pages(asking, memory, visit, std::move(sent));
  return !is_posted ? pages.arrive() : only_looks(visit, is_posted) ? pages.review("") : pages.take();
}

}  // namespace tuos
