// The take-home file's slider, once in each language. All that it says was computed when the file was made.
const sliders = [...document.querySelectorAll(".slider")].map((root, at) => {
  const { slider: range, picture: frame, grid, warnings } = JSON.parse(root.querySelector("script").textContent);
  const sentence = element(element(root, "p", { class: "marmam-lead" }), "span", { class: "marmam-answer", role: "status" });
  const verdict = element(root, "p", { class: "marmam-verdict", role: "status" });
  const picture = drawPicture(element(root, "div", { class: "marmam-live-chart" }), frame);
  const slider = drawSlider(element(root, "div", { class: "marmam-live-slider" }), `catch-${at}`);
  const cautions = element(root, "ul", { class: "marmam-cautions" });
  slider.describe(range);
  slider.reset(range);
  slider.input.oninput = () => sliders.forEach((each) => each.show(slider.input.valueAsNumber));
  const show = (landed) => {
    const told = lookUp(grid, landed, landed.toLocaleString(range.locale));
    slider.input.value = landed;
    slider.show(told.label);
    picture.show(told);
    [sentence.textContent, verdict.textContent] = [told.sentence, told.verdict];
    cautions.replaceChildren();
    for (const steps of warnings) {
      const reached = steps.filter((step) => landed >= step.from).pop();
      if (reached) element(cautions, "li", {}, reached.words);
    }
  };
  show(slider.input.valueAsNumber);
  return { show };
});
