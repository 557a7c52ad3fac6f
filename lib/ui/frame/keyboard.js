// Plotly's slider takes only a pointer. This gives it a name, a tab stop, the arrow keys and a clicker.
const CLICKER_PRESSES = 8;  // from end to end: enough to follow, few enough to keep a class's attention

function slider() {
  const plot = document.querySelector(".js-plotly-plot:has(.slider-group)");
  const handle = document.querySelector(".lab-keys");
  if (!plot || !handle) return null;
  const {steps, active, name} = plot.layout.sliders[0];
  handle.ariaValueMax = steps.length - 1;
  handle.ariaValueNow = active;
  handle.ariaValueText = steps[active].label;
  return {plot, steps, active, way: name === "down" ? -1 : 1};
}

document.addEventListener("focusin", slider);
document.addEventListener("keydown", async (event) => {
  const arrow = event.target.matches(".lab-keys") &&
    {ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, Home: -999, End: 999}[event.key];
  const click = !event.target.matches("input, textarea") && {PageDown: 1, PageUp: -1}[event.key];
  const found = (arrow || click) && slider();
  if (!found) return;
  event.preventDefault();
  const move = arrow || click * found.way * Math.ceil(found.steps.length / CLICKER_PRESSES);
  const next = Math.min(Math.max(found.active + move, 0), found.steps.length - 1);
  if (click && next === found.active) {
    document.querySelector(`.st-key-${click > 0 ? "next" : "previous"} a`)?.click();
    return;
  }
  const [[{data, traces}]] = found.steps[next].args;
  const moved = {x: data.map(({x}) => x), y: data.map(({y}) => y)};
  await window.Plotly.update(found.plot, moved, {"sliders[0].active": next}, traces);
  slider();
});
