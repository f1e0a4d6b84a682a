
// The missing and the impossible combinations, and the model's parameters.
{
  const chips = (texts) => make("ul", { class: "chips" }, texts.map((text) => make("li", {}, text)));
  const listing = (label, content) => make("div", { class: "listing", tabindex: 0, role: "region", "aria-label": label }, content);
  const table = (headings, lines) =>
    make("table", {},
      make("thead", {}, make("tr", {}, headings.map((heading) => make("th", { scope: "col" }, heading)))),
      make("tbody", {}, lines.map(([head, cell]) => make("tr", {}, make("th", { scope: "row" }, head), make("td", {}, cell)))));

  function show(id, total, listed, meaning, content) {
    const extent = listed < total ? ` These are the first ${number(listed)} of ${number(total)}.` : "";
    byId(id).hidden = total === 0;
    byId(id).append(make("p", { class: "quiet" }, meaning + extent), listing(byId(id).textContent, content));
  }

  show("missing", data.coverage.missing, data.missing.length, "A valid test could hold these, but none does.", chips(data.missing));

  const excluded = data.impossible.map(({ causes, combinations }) => [causes.map((cause) => make("code", {}, cause)), chips(combinations)]);
  const listed = data.impossible.reduce((sum, { combinations }) => sum + combinations.length, 0);
  show("impossible", data.coverage.impossible, listed, "No valid test can hold these, so they are not required.", table(["Rules", "What they exclude"], excluded));

  const parameters = () => table(["Parameter", "Values"], data.parameters.map(({ name, values }) => [name, values]));
  byId("model").addEventListener("toggle", () => byId("model").append(listing("Parameters", parameters())), { once: true });
}
