
// The figures at the top, the coverage table, and the shares of an ATLBO or TLBO run.
{
  const { coverage, run } = data;
  const tile = (name, figure, detail, tone = "") =>
    byId("tiles").append(make("div", {}, make("dt", {}, name), make("dd", { class: tone }, figure), make("dd", {}, detail)));

  const invalid = data.marks.filter((mark) => mark.kind === "invalid").length;
  const redundant = data.gains ? `${number(data.redundant.length)} redundant` : "";
  tile("Tests", number(data.size), run ? `at least ${number(run.bound)} needed` : redundant);
  if (!run) tile("Invalid", number(invalid), invalid ? "they cover nothing" : "every rule is kept", invalid ? "bad" : "");
  tile("Coverage", percent(coverage.covered, coverage.required), `${number(coverage.missing)} missing`, coverage.missing ? "bad" : "");
  tile("Combinations", number(coverage.required), `at strength ${data.strength}${data.groups ? `, and ${count(data.groups, "group")}` : ""}`);
  tile("Impossible", number(coverage.impossible), count(data.rules, "rule"));
  tile("Parameters", number(data.parameters.length), count(data.values, "value"));

  const figure = (tag, text) => make(tag, { class: "number" }, text);
  const level = ({ label, coverage, required }) =>
    make("tr", { class: required ? "" : "quiet" },
      make("th", { scope: "row" }, required ? label : `${label} (not required)`),
      figure("td", `${number(coverage.covered)} of ${number(coverage.required)}`),
      figure("td", percent(coverage.covered, coverage.required)));
  byId("levels").append(
    make("thead", {}, make("tr", {}, make("th", {}, "Level"), figure("th", "Covered"), figure("th", "Share"))),
    make("tbody", {}, data.levels.map(level)));

  const steps = run ? run.explore + run.exploit : 0;
  if (steps > 0) {
    const share = (part) => `${((100 * part) / steps).toFixed(1)}%`;
    const parts = [run.explore, run.exploit].map((part) => make("span", { style: `width: ${share(part)}` }));
    byId("search").hidden = false;
    byId("search").append(
      make("div", { class: "split", "aria-hidden": true }, parts),
      make("p", {}, `${share(run.explore)} of the steps explored (the teacher phase) and ${share(run.exploit)} ` +
        `exploited (the learner phase), in ${count(run.evaluations, "fitness evaluation")}.`));
  }
}
