// The harvest page's slider and fan. This file only looks values up and draws them: the engine computes them all.
// It is mounted three times (slider, chart and grid), and the parts meet in one shared object.
const shared = (window.marmamLive ??= { grid: null, slider: null, chart: null, preview: null, sent: null });
const KEY_REPEAT_MS = 120;
const MARGIN = { left: 74, right: 10, top: 8, bottom: 48 };
const HEIGHT = 400;

function element(parent, tag, attributes = {}, text = "") {
  const isSvg = tag === "svg" || parent instanceof SVGElement;
  const node = isSvg ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

// The grid and the slider's place in it, while the slider is ahead of the server.
function previewed() {
  const { grid, slider, preview } = shared;
  if (preview === null || !slider || grid?.id !== slider.data.grid_id) return null;
  return { grid, index: Math.round(preview / slider.data.step), share: preview / slider.data.top };
}

function fanAt({ grid, share }) {
  const position = share * (grid.fans.length - 1);
  const below = Math.min(Math.floor(position), grid.fans.length - 2);
  const next = grid.fans[below + 1];
  return grid.fans[below].map((row, q) => row.map((value, t) => value + (position - below) * (next[q][t] - value)));
}

function follow() {
  const { slider, chart, preview } = shared;
  const live = previewed();
  document.body.classList.toggle("marmam-ahead", preview !== null);
  document.body.classList.toggle("marmam-no-grid", preview !== null && !live);
  if (slider) {
    const { data, output, input } = slider;
    const label = preview === null ? data.value_label : preview.toLocaleString(data.locale);
    if (output.textContent !== label) output.textContent = label;
    input.setAttribute("aria-valuetext", label);
    const [chance, verdict] = live ? live.grid.chances[live.grid.chance_of[live.index]] : [null, data.verdict];
    const sentence = live ? live.grid.sentence.replace("{catch}", label).replace("{chance}", chance) : data.sentence;
    for (const [name, words] of [["answer", sentence], ["verdict", verdict]]) {
      const line = document.querySelector(`.st-key-answer .marmam-${name}`);
      if (line && line.textContent !== words) line.textContent = words;
    }
  }
  chart?.redrawScenario?.(live ? fanAt(live) : chart.data.fans.at(-1).quantiles);
}

function mountSlider(root, data, setStateValue) {
  if (shared.slider?.root !== root) {
    const label = element(root, "label", { for: "marmam-catch" });
    const [title, output] = [element(label, "span"), element(label, "strong", { "aria-hidden": "true" })];
    const input = element(root, "input", { type: "range", id: "marmam-catch", min: 0 });
    const ends = element(root, "div", { class: "ends", "aria-hidden": "true" });
    Object.assign(shared, { slider: { root, title, output, input, ends }, preview: null, sent: null });
  }
  const slider = Object.assign(shared.slider, { data });
  const { input } = slider;
  slider.title.textContent = data.label;
  slider.ends.replaceChildren();
  for (const end of [0, data.top]) element(slider.ends, "span", {}, end.toLocaleString(data.locale));
  if (shared.sent !== null && shared.sent === data.received) Object.assign(shared, { preview: null, sent: null });
  if (shared.preview === null) Object.assign(input, { max: data.top, step: data.step, value: data.value });

  const send = () => {
    shared.sent = `${Date.now()}`;
    setStateValue("move", { catch: input.valueAsNumber, id: shared.sent });
  };
  input.oninput = () => {
    clearTimeout(slider.timer);
    Object.assign(shared, { preview: input.valueAsNumber, sent: null });
    follow();
  };
  input.onkeydown = input.onpointerdown = (event) => {
    slider.byKey = event.type === "keydown";
  };
  // A drag that ends where it began raises no change event, but must still end the preview.
  input.onchange = input.onpointerup = () => {
    clearTimeout(slider.timer);
    const isRepeat = slider.byKey && performance.now() - slider.changedAt < KEY_REPEAT_MS;
    slider.changedAt = performance.now();
    if (shared.preview !== null) slider.timer = setTimeout(send, isRepeat ? KEY_REPEAT_MS : 0);
  };
  return () => {
    if (shared.slider?.root === root) Object.assign(shared, { slider: null, preview: null, sent: null });
    follow();
  };
}

function ticks(low, high, most) {
  const unit = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = Math.max(1, [1, 2, 5, 10].map((factor) => factor * unit).find((size) => (high - low) / size <= most));
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

function drawChart(chart) {
  const { root, data } = chart;
  const width = (chart.width = Math.max(root.clientWidth, 280));
  const [first, last] = data.years;
  const [bottom, right] = [HEIGHT - MARGIN.bottom, width - MARGIN.right];
  const x = (year) => MARGIN.left + ((year - first) / (last - first)) * (right - MARGIN.left);
  const y = (animals) => bottom - (Math.min(animals, data.top) / data.top) * (bottom - MARGIN.top);
  root.replaceChildren();
  const legend = element(root, "ul", { class: "legend" });
  for (const { name, mark, colour } of data.legend) {
    const item = element(legend, "li");
    element(item, "span", { class: mark }).style.color = colour;
    item.append(name);
  }
  const svg = element(root, "svg", { width, height: HEIGHT, role: "img", "aria-label": data.description });
  for (const value of ticks(0, data.top, 6)) {
    element(svg, "line", { x1: MARGIN.left, x2: right, y1: y(value), y2: y(value), class: "rule" });
    const label = value.toLocaleString(data.locale, data.top >= 1e6 ? { notation: "compact" } : {});
    element(svg, "text", { x: MARGIN.left - 6, y: y(value) + 5, "text-anchor": "end" }, label);
  }
  for (const year of ticks(first, last - (last - first) / 40, width / 75)) {
    element(svg, "text", { x: x(year), y: bottom + 20, "text-anchor": "middle" }, year);
  }
  element(svg, "text", { x: (MARGIN.left + right) / 2, y: HEIGHT - 6, "text-anchor": "middle" }, data.x_title);
  element(svg, "text", { transform: `translate(13,${bottom / 2}) rotate(-90)`, "text-anchor": "middle" }, data.y_title);
  for (const { first_year: from, quantiles, colour } of data.fans) {
    const points = (row) => row.map((animals, t) => `${x(from + t).toFixed(1)},${y(animals).toFixed(1)}`);
    const bands = [0.2, 0.26].map((opacity) => element(svg, "polygon", { fill: colour, opacity }));
    const median = element(svg, "polyline", { fill: "none", stroke: colour, "stroke-width": 3 });
    // The scenario is the last fan, so its function is the one that stays.
    chart.redrawScenario = (rows) => {
      bands.forEach((band, i) => band.setAttribute("points", [...points(rows[i]), ...points(rows[4 - i]).reverse()].join(" ")));
      median.setAttribute("points", points(rows[2]).join(" "));
    };
    chart.redrawScenario(quantiles);
  }
  for (const { value, colour, mark } of data.levels) {
    const dashes = mark === "dash" ? "8 7" : "2 4";
    element(svg, "path", { d: `M${MARGIN.left},${y(value)}H${right}`, stroke: colour, "stroke-width": 2, "stroke-dasharray": dashes });
  }
  for (const { year, estimate, low, high, colour, label } of data.surveys) {
    element(svg, "path", { d: `M${x(year)},${y(low)}V${y(high)}`, stroke: colour, "stroke-width": 1.3 });
    element(element(svg, "circle", { cx: x(year), cy: y(estimate), r: 4.5, fill: colour }), "title", {}, label);
  }
}

function mountChart(root, data) {
  if (shared.chart?.root !== root) {
    const created = (shared.chart = { root });
    created.observer = new ResizeObserver(() => {
      if (Math.max(root.clientWidth, 280) === created.width) return;
      drawChart(created);
      follow();
    });
    created.observer.observe(root);
  }
  const chart = Object.assign(shared.chart, { data });
  drawChart(chart);
  return () => {
    chart.observer.disconnect();
    if (shared.chart === chart) shared.chart = null;
  };
}

export default function ({ data, parentElement, setStateValue }) {
  let unmount;
  if (data.part === "grid") {
    shared.grid = data;
  } else {
    const name = `marmam-live-${data.part}`;
    const root = parentElement.querySelector(`.${name}`) ?? element(parentElement, "div", { class: name });
    unmount = data.part === "slider" ? mountSlider(root, data, setStateValue) : mountChart(root, data);
  }
  follow();
  return unmount;
}
