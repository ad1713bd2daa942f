#include "base/error.h"
#include "jobs/regression/verdict.h"
#include "jobs/report/markup.h"

namespace starfx {
namespace {

std::string png_image(const std::string& png, std::string_view alternative) {
  return fmt::format(R"(<img alt="{}" src="data:image/png;base64,{}">)", alternative, png);
}

std::string figure(const std::string& png, std::string_view caption) {
  return png.empty()
             ? ""
             : fmt::format("<figure>{}<figcaption>{}</figcaption></figure>\n", png_image(png, caption), caption);
}

std::string wipe(const Verdict& verdict) {
  if (verdict.heat_map_png.empty()) return "";
  return fmt::format(R"html(<figure class="wipe"><div>{}{}</div>
<input type="range" aria-label="Wipe" oninput="this.parentNode.style.setProperty('--at', this.value + '%')">
<figcaption>Reference on the left, result on the right</figcaption></figure>
)html",
                     png_image(verdict.reference_png, "Reference"), png_image(verdict.result_png, "Result"));
}

std::string article(const Verdict& verdict) {
  std::string html =
      fmt::format("<article class=\"{}\">\n<h2><span class=\"status\">{}</span>{}</h2>\n",
                  verdict.is_failure() ? "failed" : "passed", verdict.status, escaped(verdict.title()));
  for (const std::string& fault : verdict.faults)
    html += fmt::format("<{0}>{1}</{0}>\n", verdict.status == "error" ? "pre" : "p", escaped(fault));
  for (const std::string& note : verdict.notes) html += fmt::format("<p class=\"quiet\">{}</p>\n", escaped(note));
  if (verdict.largest_difference > 0) {
    html += fmt::format(
        "<p class=\"quiet\">Largest difference {:.3g} levels; FLIP {:.4f} on average and {:.2f} at its peak</p>\n",
        verdict.largest_difference, verdict.mean_flip, verdict.peak_flip);
  }
  return fmt::format("{}<div class=\"pictures\">\n{}{}{}{}</div>\n</article>\n", html,
                     figure(verdict.reference_png, "Reference"), figure(verdict.result_png, "Result"),
                     figure(verdict.heat_map_png, "FLIP error"), wipe(verdict));
}

std::string test_case(const Verdict& verdict) {
  std::string inside;
  if (verdict.is_failure()) {
    inside += fmt::format(R"(<{0} message="{1}">{2}</{0}>)", verdict.status == "error" ? "error" : "failure",
                          escaped(verdict.faults.front()),
                          escaped(join(verdict.faults, "\n") + "\n" + join(verdict.notes, "\n")));
  } else if (!verdict.notes.empty()) {
    inside += fmt::format("<system-out>{}</system-out>", escaped(join(verdict.notes, "\n")));
  }
  return fmt::format("    <testcase classname=\"{}\" name=\"{}\">{}</testcase>\n", escaped(verdict.name),
                     escaped(verdict.title()), inside);
}

}  // namespace

std::string junit_xml(const Verdicts& verdicts) {
  const std::string counts = fmt::format(R"(name="starfx" tests="{}" failures="{}" errors="{}")",
                                         verdicts.all.size(), verdicts.count("failed"), verdicts.count("error"));
  std::string xml =
      fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n  <testsuite {0}>\n", counts);
  for (const Verdict& verdict : verdicts.all) xml += test_case(verdict);
  if (!verdicts.stale.empty())
    xml += fmt::format("    <system-out>Stale references: {}</system-out>\n", escaped(join(verdicts.stale, ", ")));
  return xml + "  </testsuite>\n</testsuites>\n";
}

std::string report_html(const Verdicts& verdicts) {
  std::string failures;
  std::string others;
  for (const Verdict& verdict : verdicts.all) (verdict.is_failure() ? failures : others) += article(verdict);
  const std::string stale = verdicts.stale.empty() ? ""
                                                   : fmt::format("<p class=\"quiet\">Stale references: {}</p>\n",
                                                                 escaped(join(verdicts.stale, ", ")));
  return html_page("starfx report", fmt::format("<p>{}</p>\n{}{}<div class=\"grid\">\n{}</div>\n",
                                                verdicts.summary(), stale, failures, others));
}

}  // namespace starfx
