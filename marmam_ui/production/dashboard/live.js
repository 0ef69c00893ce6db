// Ties the harvest slider and picture (charts/slider.js) to the server, which has the last word after a drag.
// It is mounted three times (slider, chart and grid), and the parts meet in one shared object.
const shared = (window.marmamLive ??= { grid: null, slider: null, chart: null, preview: null, sent: null });
const KEY_REPEAT_MS = 120;

function follow() {
  const { grid, slider, chart, preview } = shared;
  const label = preview === null ? chart?.data.told.label : preview.toLocaleString(slider.data.locale);
  const live = preview !== null && grid?.id === slider.data.grid_id ? lookUp(grid, preview, label) : null;
  document.body.classList.toggle("marmam-ahead", preview !== null);
  document.body.classList.toggle("marmam-no-grid", preview !== null && !live);
  slider?.show(label ?? "");
  if (!chart) return;
  const told = live ?? chart.data.told;
  for (const [name, words] of [["answer", told.sentence], ["verdict", told.verdict]]) {
    const line = document.querySelector(`.st-key-answer .marmam-${name}`);
    if (line && line.textContent !== words) line.textContent = words;
  }
  chart.show(told);
}

function mountSlider(root, data) {
  if (shared.slider?.root !== root) {
    Object.assign(shared, { slider: { root, ...drawSlider(root, "marmam-catch") }, preview: null, sent: null });
  }
  const slider = Object.assign(shared.slider, { data });
  const { input } = slider;
  slider.describe(data);
  deliver(data.answers);
  if (shared.preview === null) slider.reset(data);

  const release = () => {
    const move = (shared.sent = { to: "slider", catch: input.valueAsNumber, grid_id: shared.grid?.id });
    send(move, () => shared.sent === move && (Object.assign(shared, { preview: null, sent: null }), follow()));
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
    if (shared.preview !== null) slider.timer = setTimeout(release, isRepeat ? KEY_REPEAT_MS : 0);
  };
  return () => {
    if (shared.slider?.root === root) Object.assign(shared, { slider: null, preview: null, sent: null });
    follow();
  };
}

function mountChart(root, data) {
  shared.chart?.stop();
  const chart = (shared.chart = { data, ...drawPicture(root, data) });
  return () => {
    chart.stop();
    if (shared.chart === chart) shared.chart = null;
  };
}

export default function ({ data, parentElement }) {
  let unmount;
  if (data.part === "grid") {
    shared.grid = data;
  } else {
    const name = `marmam-live-${data.part}`;
    const root = parentElement.querySelector(`.${name}`) ?? element(parentElement, "div", { class: name });
    unmount = data.part === "slider" ? mountSlider(root, data) : mountChart(root, data);
  }
  follow();
  return unmount;
}
