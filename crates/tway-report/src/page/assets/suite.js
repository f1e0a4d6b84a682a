
// The table of tests. Only one page of it is ever in the document, so its size does not matter.
{
  const { rows, columns } = data.suite;
  const pageSize = clamp(Math.floor(5000 / columns.length / 5) * 5, 5, 100);
  const marks = new Map(data.marks.map((mark) => [mark.row, mark]));
  const redundant = new Set(data.redundant);
  const kindsOf = (row) => [marks.get(row)?.kind, redundant.has(row) && "redundant"].filter(Boolean);
  const kinds = new Set([...marks.keys(), ...redundant].flatMap(kindsOf));

  // Each field has a heading, a number to sort a row by, and a way to show it.
  const fields = [
    { name: "#", isNumber: true, key: () => (row) => row, cell: (row) => make("th", { scope: "row", class: "number" }, String(row + 1)) },
    data.gains && {
      name: "Adds", hint: "The combinations that this test is the first to cover", isNumber: true,
      key: () => (row) => data.gains[row],
      cell: (row) => make("td", { class: "number" }, number(data.gains[row])),
    },
    kinds.size > 0 && { name: "Note", key: () => (row) => [...kinds, undefined].indexOf(kindsOf(row)[0]), cell: noteCell },
    ...columns.map((column) => ({
      name: column.name,
      key: () => rankOf(column),
      cell: (row) => make("td", {}, column.texts[column.cells[row]]),
    })),
  ].filter(Boolean);

  let order = { field: 0, sign: 1 };
  let sorted = range(rows);
  let shown = sorted;
  let start = 0;

  function noteCell(row) {
    const labels = kindsOf(row).flatMap((kind) => [make("span", { class: `mark ${kind}` }, kind), " "]);
    return make("td", {}, labels, (marks.get(row)?.reasons ?? []).map((reason) => make("div", { class: "reason" }, reason)));
  }

  // Numbers come first, by size, and then texts, in which "v9" is before "v10".
  function rankOf({ texts, cells }) {
    const collator = new Intl.Collator("en", { numeric: true });
    const size = (text) => (text.trim() && Number.isFinite(+text) ? +text : Infinity);
    const compare = (a, b) => size(texts[a]) - size(texts[b]) || collator.compare(texts[a], texts[b]);
    const ranks = new Array(texts.length);
    range(texts.length).sort(compare).forEach((text, rank) => (ranks[text] = rank));
    return (row) => ranks[cells[row]];
  }

  // `Name=value` asks for exactly that value, and anything else for part of any cell.
  function testFor(term) {
    const fold = (text) => text.trim().toLowerCase();
    const matching = (column, accepts) => ({ cells: column.cells, hits: column.texts.map((text) => accepts(fold(text))) });
    const valueFor = (column) => term.slice(column.name.length).match(/^\s*=(.*)/s)?.[1];
    const named = columns.filter((column) => fold(term).startsWith(fold(column.name)) && valueFor(column) !== undefined);
    const candidates = named.length
      ? named.map((column) => matching(column, (text) => text === fold(valueFor(column))))
      : columns.map((column) => matching(column, (text) => text.includes(fold(term))));
    const promising = candidates.filter(({ hits }) => hits.includes(true));
    return (row) => promising.some(({ cells, hits }) => hits[cells[row]]);
  }

  function filter() {
    const tests = byId("filter").value.split(",").map((term) => term.trim()).filter(Boolean).map(testFor);
    const kind = byId("kind").value;
    shown = sorted.filter((row) => (!kind || kindsOf(row).includes(kind)) && tests.every((test) => test(row)));
    turnTo(0);
  }

  function sortBy(field) {
    order = { field, sign: order.field === field ? -order.sign : 1 };
    const key = fields[field].key();
    sorted = range(rows).sort((a, b) => order.sign * (key(a) - key(b)));
    filter();
  }

  function turnTo(first) {
    if (first < 0 || (first > 0 && first >= shown.length)) return;
    start = first;
    const page = shown.slice(start, start + pageSize);
    byId("suite").tBodies[0].replaceChildren(...page.map((row) => make("tr", {}, fields.map((field) => field.cell(row)))));
    byId("suite").parentElement.scrollTop = 0;
    headings.forEach((heading, field) => {
      heading.ariaSort = field !== order.field ? null : order.sign > 0 ? "ascending" : "descending";
    });
    const cut = rows < data.size ? ` The page holds only the first ${number(rows)} of ${number(data.size)}.` : "";
    const span = `${number(start + 1)}–${number(start + page.length)} of ${number(shown.length)}`;
    byId("shown").textContent = (page.length ? `Showing ${span}.` : "No test matches.") + cut;
    // A button that is really disabled would drop the keyboard's focus.
    byId("previous").ariaDisabled = start === 0;
    byId("next").ariaDisabled = start + pageSize >= shown.length;
    byId("previous").hidden = byId("next").hidden = shown.length <= pageSize;
  }

  const headings = fields.map(({ name, hint, isNumber }, field) => {
    const button = make("button", { type: "button", title: hint ?? "Sort" }, name);
    button.onclick = () => sortBy(field);
    return make("th", { scope: "col", class: isNumber ? "number" : "" }, button);
  });
  byId("suite").tHead.append(make("tr", {}, headings));
  byId("kind").append(...[...kinds].map((kind) => make("option", { value: kind }, `Only ${kind}`)));
  byId("kind").hidden = kinds.size === 0;
  byId("filter").oninput = byId("kind").onchange = filter;
  byId("previous").onclick = () => turnTo(start - pageSize);
  byId("next").onclick = () => turnTo(start + pageSize);
  turnTo(0);
}
