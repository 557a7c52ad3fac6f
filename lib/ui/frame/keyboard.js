// Plotly's slider takes only a pointer. This gives it a name, a tab stop and the arrow keys.
if (!window.pumpLabKeys) {
  window.pumpLabKeys = true;
  const describe = () => {
    const plot = document.querySelector(".js-plotly-plot:has(.slider-group)");
    const handle = document.querySelector(".lab-keys");
    if (!plot || !handle) return null;
    const {steps, active} = plot.layout.sliders[0];
    handle.ariaValueMax = steps.length - 1;
    handle.ariaValueNow = active;
    handle.ariaValueText = steps[active].label;
    return {plot, steps, active};
  };
  document.addEventListener("focusin", describe);
  document.addEventListener("keydown", async (event) => {
    const move = {ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, Home: -999, End: 999}[event.key];
    const slider = move && event.target.matches(".lab-keys") && describe();
    if (!slider) return;
    event.preventDefault();
    const next = Math.min(Math.max(slider.active + move, 0), slider.steps.length - 1);
    const [moved, traces] = slider.steps[next].args;
    await window.Plotly.update(slider.plot, moved, {"sliders[0].active": next}, traces);
    describe();
  });
}
