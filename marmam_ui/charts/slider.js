// The harvest slider, its fan and its hundred dots, for the dashboard and the take-home file alike.
// This file only looks values up and draws them: the engine computes them all (see production/charts/harvest.py).
const MARGIN = { left: 56, right: 8, top: 26, bottom: 24 };
const [NARROW, LEAST_WIDTH, LINE_HEIGHT] = [480, 260, 16];

function element(parent, tag, attributes = {}, text = "") {
  const isSvg = tag === "svg" || parent instanceof SVGElement;
  const node = isSvg ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

// What the engine found at this catch. The fan is drawn between the two nearest that it computed.
function lookUp(grid, landed, label) {
  const told = grid.told[grid.told_of[Math.round(landed / grid.step)]];
  const position = (landed / grid.top) * (grid.fans.length - 1);
  const below = Math.min(Math.floor(position), grid.fans.length - 2);
  const next = grid.fans[below + 1];
  const fan = grid.fans[below].map((row, q) => row.map((value, t) => value + (position - below) * (next[q][t] - value)));
  return { ...told, fan, label, sentence: told.sentence.replace("{catch}", label) };
}

function drawSlider(root, id) {
  const title = element(root, "label", { for: id });
  const track = element(root, "div", { class: "track" });
  const output = element(track, "strong", { "aria-hidden": "true" });
  const input = element(track, "input", { type: "range", id, min: 0 });
  const ends = element(root, "div", { class: "ends", "aria-hidden": "true" });
  const [low, high] = [element(ends, "span"), element(ends, "span")];
  return {
    input,
    describe(data) {
      title.textContent = data.label;
      [low.textContent, high.textContent] = [0, data.top].map((end) => end.toLocaleString(data.locale));
    },
    reset: (data) => Object.assign(input, { max: data.top, step: data.step, value: data.value }),
    show(label) {
      if (output.textContent !== label) output.textContent = label;
      input.setAttribute("aria-valuetext", label);
      track.style.setProperty("--share", input.valueAsNumber / input.max);
    },
  };
}

function ticks(low, high, most) {
  const unit = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = Math.max(1, [1, 2, 5, 10].map((factor) => factor * unit).find((size) => (high - low) / size <= most));
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

function drawAxes(svg, data, { x, y, right, bottom }) {
  const [first, last] = data.years;
  for (const value of ticks(0, data.top, bottom / 40)) {
    element(svg, "line", { x1: MARGIN.left, x2: right, y1: y(value), y2: y(value), class: "rule" });
    const label = value.toLocaleString(data.locale, data.top >= 1e6 ? { notation: "compact" } : {});
    element(svg, "text", { x: MARGIN.left - 6, y: y(value) + 4, "text-anchor": "end" }, label);
  }
  const isClear = (year) => [data.start, last].every((named) => Math.abs(x(year) - x(named)) > 56);
  for (const year of [...ticks(first, last, right / 70).filter(isClear), data.start]) {
    element(svg, "text", { x: x(year), y: bottom + 18, "text-anchor": "middle" }, year);
  }
  element(svg, "text", { x: right, y: bottom + 18, "text-anchor": "end" }, last);
  element(svg, "text", { x: 0, y: 13 }, data.words.axis);
  element(svg, "text", { x: right, y: 13, "text-anchor": "end" }, data.words.future);
  element(svg, "line", { x1: x(data.start), x2: x(data.start), y1: MARGIN.top - 4, y2: bottom, class: "start" });
}

// Returns the function that gives the fan its quantiles.
function drawFan(svg, from, colour, { x, y }) {
  const points = (row) => row.map((animals, t) => `${x(from + t).toFixed(1)},${y(animals).toFixed(1)}`);
  const bands = [0.2, 0.26].map((opacity) => element(svg, "polygon", { fill: colour, opacity }));
  const median = element(svg, "polyline", { fill: "none", stroke: colour, "stroke-width": 3 });
  return (rows) => {
    bands.forEach((band, i) => band.setAttribute("points", [...points(rows[i]), ...points(rows[4 - i]).reverse()].join(" ")));
    median.setAttribute("points", points(rows[2]).join(" "));
  };
}

// Moves labels that would overlap up or down, by as little as it can. Earlier ones keep their places.
function place(labels, bottom) {
  const taken = [];
  for (const [node, wanted] of labels) {
    const { x: left, width } = node.getBBox();
    const beside = taken.filter((other) => left < other.left + other.width && other.left < left + width);
    const free = [wanted, ...beside.flatMap((other) => [other.at - LINE_HEIGHT, other.at + LINE_HEIGHT])]
      .map((at) => Math.min(Math.max(at, MARGIN.top + 10), bottom - 3))
      .filter((at) => beside.every((other) => Math.abs(other.at - at) >= LINE_HEIGHT - 0.01))
      .sort((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted));
    taken.push({ left, width, at: free[0] ?? wanted });
    node.setAttribute("y", taken.at(-1).at.toFixed(1));
  }
}

function drawChart(root, data, width) {
  const height = width < NARROW ? 216 : 320;
  const [first, last] = data.years;
  const [bottom, right] = [height - MARGIN.bottom, width - MARGIN.right];
  const x = (year) => MARGIN.left + ((year - first) / (last - first)) * (right - MARGIN.left);
  const y = (animals) => bottom - (Math.min(animals, data.top) / data.top) * (bottom - MARGIN.top);
  const frame = { x, y, right, bottom };
  const svg = element(root, "svg", { width, height, role: "img", "aria-label": data.description });
  drawAxes(svg, data, frame);
  drawFan(svg, first, data.colours.past, frame)(data.past);
  const redraw = drawFan(svg, data.start, data.colours.future, frame);
  const today = data.reference.value;
  element(svg, "path", { d: `M${x(data.reference.year)},${y(today)}H${right}`, class: "today" });
  for (const { value, colour, mark } of data.levels) {
    const dashes = mark === "dash" ? "8 7" : "2 4";
    element(svg, "path", { d: `M${MARGIN.left},${y(value)}H${right}`, stroke: colour, "stroke-width": 2, "stroke-dasharray": dashes });
  }
  for (const { year, estimate, low, high, colour, label } of data.surveys) {
    element(svg, "path", { d: `M${x(year)},${y(low)}V${y(high)}`, stroke: colour, "stroke-width": 1.3 });
    element(element(svg, "circle", { cx: x(year), cy: y(estimate), r: 4.5, fill: colour }), "title", {}, label);
  }
  const name = (words, at, anchor, kind = "") => element(svg, "text", { x: at, "text-anchor": anchor, class: `name ${kind}` }, words);
  const [chosen, level, band] = [name("", right - 2, "end", "chosen"), name(data.words.today, right - 2, "end"), name("", right - 2, "end")];
  const fixed = [
    ...data.levels.map((each) => [name(each.name, MARGIN.left + 3, "start"), y(each.value) - 5]),
    ...data.surveys.filter((each) => each.name).map((each) => [name(each.name, x(each.year) + 8, "start"), y(each.estimate) + 4]),
  ];
  return ({ fan, label }) => {
    redraw(fan);
    chosen.textContent = data.words.chosen.replace("{catch}", label);
    const isCut = Math.max(...data.past[4], ...fan[4]) > data.top;
    band.textContent = isCut ? data.words.cut_band : data.words.band;
    const end = fan[2].at(-1);
    const [line, other] = end >= today ? [-8, 16] : [19, -6];
    place([[chosen, y(end) + line], [level, y(today) + other], ...fixed, [band, y(isCut ? data.top : fan[4].at(-1)) + 12]], bottom);
  };
}

function drawDots(root, data) {
  const figure = element(root, "div", { class: "marmam-chance" });
  const field = element(figure, "div", { class: "dots", "aria-hidden": "true" });
  const dots = Array.from({ length: 100 }, () => element(field, "i"));
  const key = element(figure, "div", { class: "key" });
  element(key, "p", {}, data.words.dots);
  const lines = ["missed", "met"].map((kind) => element(key, "p", { class: kind }));
  return ({ missed, key: words }) => {
    dots.forEach((dot, index) => dot.classList.toggle("missed", index < missed));
    lines.forEach((line, index) => line.textContent !== words[index] && (line.textContent = words[index]));
  };
}

// The chart and the dots. `show` takes what `lookUp` gives, and is shown again when the width changes.
function drawPicture(root, data) {
  root.replaceChildren();
  const holder = element(root, "div", { class: "chart" });
  const showDots = drawDots(root, data);
  let [width, showChart, shown] = [0, null, null];
  const show = (told) => {
    shown = told;
    if (!holder.clientWidth) return; // hidden: text cannot be measured
    if (width !== (width = Math.max(holder.clientWidth, LEAST_WIDTH))) {
      holder.replaceChildren();
      showChart = drawChart(holder, data, width);
    }
    showChart(told);
    showDots(told);
  };
  const observer = new ResizeObserver(() => shown && show(shown));
  observer.observe(holder);
  return { show, stop: () => observer.disconnect() };
}
