// Draws a Plotly figure, and updates it in place. See plotly_host.py.
const CONFIG = { displayModeBar: false, showTips: false };
const RULE = "#80849533";
const plots = new WeakMap();

function template(root) {
  const style = getComputedStyle(root);
  const [color, background] = ["text", "background"].map((part) => style.getPropertyValue(`--st-${part}-color`));
  const font = { color, family: style.getPropertyValue("--st-font") };
  const layout = {
    font,
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: background,
    margin: { pad: 6 },
    xaxis: { showgrid: false, zeroline: false, title: { standoff: 14 } },
    yaxis: { gridcolor: RULE, zerolinecolor: RULE, title: { standoff: 14 } },
    hoverlabel: { bgcolor: background, bordercolor: RULE, font },
  };
  return { layout };
}

async function draw(plot) {
  const { root } = plot;
  await (window.marmamPlotly ??= new Promise((onload) => document.head.append(Object.assign(document.createElement("script"), { src: plot.data.library, onload }))));
  const [width, look] = [root.clientWidth, template(root)];
  const wanted = JSON.stringify([width, look]) + plot.data.figure;
  if (!width || wanted === plot.drawn) return;
  plot.drawn = wanted;
  const { data, layout } = JSON.parse(plot.data.figure);
  // A trace that takes the place of one of another kind would inherit its leftover lines.
  const traces = data.map((trace, index) => ({ ...trace, uid: `${trace.type}${trace.mode}${index}`.replace("+", "") }));
  await window.Plotly.react(root, traces, { ...layout, width, template: look }, CONFIG);
}

export default function ({ data, parentElement }) {
  if (!plots.has(parentElement)) {
    const root = parentElement.appendChild(document.createElement("div"));
    const created = { root, observer: new ResizeObserver(() => draw(created)) };
    created.observer.observe(root);
    plots.set(parentElement, created);
  }
  const plot = Object.assign(plots.get(parentElement), { data });
  plot.root.classList.add("marmam-plot");
  plot.root.setAttribute("role", "figure");
  plot.root.setAttribute("aria-label", data.description);
  plot.root.style.height = `${data.height}px`;
  draw(plot);
  return () => {
    plot.observer.disconnect();
    window.Plotly?.purge(plot.root);
    plot.root.remove();
    plots.delete(parentElement);
  };
}
