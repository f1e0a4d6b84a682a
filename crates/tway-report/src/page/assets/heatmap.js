
// A square for each pair of parameters. It is a canvas, because 250 parameters make 62,500 squares.
function drawHeatmap() {
  const { side, pairs } = data.heatmap;
  const canvas = byId("map");
  const context = canvas.getContext("2d");
  const name = (parameter) => data.parameters[data.covered[parameter]].name;
  const pairAt = (a, b) => {
    const [low, high] = a < b ? [a, b] : [b, a];
    const [covered, required, impossible, needed] = pairs[(low * (2 * side - low - 1)) / 2 + high - low - 1];
    return { covered, required, impossible, needed, missing: required - covered };
  };
  const tones = { needed: "--accent", missing: "--bad", impossible: "--warm" };
  const colour = (variable) => getComputedStyle(canvas).getPropertyValue(variable);
  const cells = range(side).flatMap((row) => range(side).filter((column) => column !== row).map((column) => [row, column]));
  let cursor = [0, 1];
  let layout, backdrop;

  function measure() {
    const width = canvas.clientWidth;
    const isLabelled = side <= 24;
    context.font = "12px system-ui, sans-serif";
    const widest = Math.max(...range(side).map((parameter) => context.measureText(name(parameter)).width));
    const labels = isLabelled ? Math.min(widest, width / 4) + 30 : 30;
    const top = 18;
    const cellWidth = (width - labels - 2) / side;
    const cellHeight = Math.min(cellWidth, Math.max(290 / side, isLabelled ? 15 : cellWidth), 48);
    return { width, height: Math.ceil(top + cellHeight * side + 2), left: labels, top, cellWidth, cellHeight, isLabelled };
  }

  function shorten(text, width) {
    const letters = [...text].slice(0, 80);
    if (context.measureText(text).width <= width) return text;
    while (letters.length > 1 && context.measureText(`${letters.join("")}…`).width > width) letters.pop();
    return `${letters.join("")}…`;
  }

  function paintLabels() {
    const { left, top, cellWidth, cellHeight, isLabelled } = layout;
    const step = [1, 2, 5, 10, 20, 50].find((step) => step * cellWidth >= (side < 100 ? 16 : 26)) ?? 100;
    context.fillStyle = colour("--quiet");
    for (const parameter of range(side)) {
      const isTick = (parameter + 1) % step === 0;
      context.textAlign = "center";
      if (isTick) context.fillText(parameter + 1, Math.min(left + (parameter + 0.5) * cellWidth, layout.width - 11), top / 2);
      context.textAlign = "right";
      const label = isLabelled ? `${shorten(name(parameter), left - 29)}  ${parameter + 1}` : parameter + 1;
      if (isLabelled || isTick) context.fillText(label, left - 6, top + (parameter + 0.5) * cellHeight);
    }
  }

  function box([row, column]) {
    const { left, top, cellWidth, cellHeight } = layout;
    const gap = cellWidth >= 8 ? 1 : 0;
    // Edges fall on the screen's pixels, or small squares would blur into stripes.
    const snap = (position) => Math.round(position * devicePixelRatio) / devicePixelRatio;
    const [x, y] = [snap(left + column * cellWidth), snap(top + row * cellHeight)];
    return [x, y, snap(left + (column + 1) * cellWidth) - x - gap, snap(top + (row + 1) * cellHeight) - y - gap];
  }

  function paintCells(mode) {
    const values = cells.map((cell) => pairAt(...cell)[mode]);
    const high = values.reduce((a, b) => Math.max(a, b));
    const [cold, tone, text] = ["--cold", tones[mode], "--text"].map(colour);
    const hasFigures = layout.cellHeight >= 15 && context.measureText(number(high)).width + 4 <= layout.cellWidth;
    // Figures must stay legible on the hottest square.
    const fullHeat = hasFigures ? 0.5 : 1;
    context.textAlign = "center";
    cells.forEach((cell, index) => {
      const [x, y, width, height] = box(cell);
      const heat = values[index] && fullHeat * (0.15 + (0.85 * values[index]) / high);
      context.fillStyle = cold;
      context.fillRect(x, y, width, height);
      Object.assign(context, { globalAlpha: heat, fillStyle: tone });
      context.fillRect(x, y, width, height);
      Object.assign(context, { globalAlpha: 1, fillStyle: text });
      if (hasFigures && values[index]) context.fillText(number(values[index]), x + width / 2, y + height / 2);
    });
    byId("map-low").textContent = "0";
    byId("map-high").textContent = number(high);
    const hottest = `color-mix(in srgb, ${tone} ${high && fullHeat * 100}%, ${cold})`;
    byId("map-scale").style.background = `linear-gradient(to right, ${cold}, ${hottest})`;
    return cells[values.indexOf(high)];
  }

  // Returns the hottest cell.
  function paint() {
    layout = measure();
    canvas.width = Math.max(Math.round(layout.width * devicePixelRatio), 1);
    canvas.height = Math.max(Math.round(layout.height * devicePixelRatio), 1);
    context.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(context, { font: "12px system-ui, sans-serif", textBaseline: "middle" });
    paintLabels();
    const hottest = paintCells(byId("map-mode").value);
    backdrop = context.getImageData(0, 0, canvas.width, canvas.height);
    return hottest;
  }

  function describe([row, column]) {
    if (row === column) return name(row);
    const { covered, required, impossible, needed } = pairAt(row, column);
    return `${name(row)} × ${name(column)}: ${number(covered)} of ${count(required, "pair")} covered` +
      (covered ? ` by test ${number(needed)}` : "") + (impossible ? `; ${number(impossible)} more impossible.` : ".");
  }

  function point(cell) {
    cursor = cell.map((position) => clamp(position, 0, side - 1));
    const [x, y, width, height] = box(cursor);
    context.putImageData(backdrop, 0, 0);
    Object.assign(context, { strokeStyle: colour("--text"), lineWidth: 2 });
    context.strokeRect(x - 1, y - 1, width + 2, height + 2);
    byId("map-reading").textContent = describe(cursor);
  }

  canvas.onpointermove = ({ offsetX, offsetY }) =>
    point([(offsetY - layout.top) / layout.cellHeight, (offsetX - layout.left) / layout.cellWidth].map(Math.floor));
  canvas.onkeydown = (event) => {
    const move = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
    if (!move) return;
    event.preventDefault();
    point(cursor.map((position, axis) => position + move[axis] * (event.shiftKey ? 10 : 1)));
  };
  for (const event of ["resize", "themechange"]) {
    addEventListener(event, () => {
      paint();
      point(cursor);
    });
  }
  byId("map-mode").onchange = () => point(paint());
  byId("map-mode").value = pairs.some(([covered, required]) => covered < required) && data.coverage.missing ? "missing" : "needed";
  point(paint());

  byId("map-note").hidden = side === data.parameters.length;
  byId("map-note").textContent = data.covered.length === side
    ? "The map shows only the covered parameters."
    : `The map shows the first ${side} of ${number(data.covered.length)}${data.covered.length < data.parameters.length ? " covered" : ""} parameters.`;
}

if (data.heatmap) {
  drawHeatmap();
} else {
  byId("map-body").hidden = byId("map-mode").hidden = true;
  byId("map-reading").textContent = data.covered.length < 2 ? "One parameter makes no pair." : "There are too many pairs to map.";
}
