
// The share that the first n tests cover. The slider, or the pointer, reads off one point.
function drawCurve() {
  const [left, right, top, bottom] = [44, 506, 10, 198];
  const mostPoints = 600;
  const { size, coverage } = data;
  const totals = [0];
  for (const gain of data.gains) totals.push(totals.at(-1) + gain);

  const x = (tests) => left + ((right - left) * tests) / size;
  const y = (share) => bottom - (bottom - top) * share;
  const height = (tests) => y(totals[tests] / Math.max(coverage.required, 1));
  const shape = (tag, attributes, ...children) =>
    byId("curve").appendChild(fill(document.createElementNS(byId("curve").namespaceURI, tag), attributes, children));

  for (const share of [0, 0.25, 0.5, 0.75, 1]) {
    shape("line", { class: "grid", x1: left, x2: right, y1: y(share), y2: y(share) });
    shape("text", { x: left - 6, y: y(share) + 4, "text-anchor": "end" }, `${share * 100}%`);
  }
  const magnitude = 10 ** Math.max(Math.floor(Math.log10(size / 6)), 0);
  const step = magnitude * [1, 2, 5, 10].find((factor) => size / (factor * magnitude) <= 6);
  for (let tests = 0; tests <= size; tests += step) {
    shape("text", { x: x(tests), y: bottom + 17, "text-anchor": x(tests) > right - 10 ? "end" : "middle" }, number(tests));
  }

  // The curve is steepest at its start, so that is where the points are densest.
  const samples = size <= mostPoints ? range(size + 1) : range(mostPoints + 1).map((i) => Math.round(size * (i / mostPoints) ** 2));
  const points = samples.map((tests) => `${x(tests).toFixed(1)},${height(tests).toFixed(1)}`).join(" ");
  shape("polygon", { class: "area", points: `${points} ${right},${bottom}` });
  shape("polyline", { class: "line", points });
  const dot = shape("circle", { r: 5 });

  const slider = fill(byId("curve-tests"), { max: size }, []);
  const read = (tests) => {
    const first = tests === 1 ? "The first test covers" : `The first ${count(tests, "test")} cover`;
    const text = `${first} ${percent(totals[tests], coverage.required)} of the combinations.`;
    fill(dot, { cx: x(tests), cy: height(tests) }, []);
    fill(slider, { "aria-valuetext": text }, []).value = tests;
    byId("curve-reading").textContent = text;
  };
  slider.oninput = () => read(slider.valueAsNumber);
  byId("curve").onpointermove = ({ clientX, clientY }) => {
    const point = new DOMPoint(clientX, clientY).matrixTransform(byId("curve").getScreenCTM().inverse());
    read(clamp(Math.round(((point.x - left) / (right - left)) * size), 0, size));
  };
  read(Math.ceil(size / 2));
}

if (data.gains && data.size > 0) {
  drawCurve();
} else {
  byId("curve-body").hidden = true;
  byId("curve-reading").textContent = data.size ? "The suite is too large to measure test by test." : "There are no tests.";
}
