// Runs before the page's own scripts, and times from an input to the main chart's next drawing.
(() => {
  let input = 0;
  let shown = "";
  window.drawings = [];

  for (const type of ["keydown", "pointerdown"]) {
    window.addEventListener(type, (event) => (input = event.timeStamp), true);
  }

  function drawn(chart) {
    const now = performance.now();
    if (chart !== document.querySelector(".js-plotly-plot") || !chart.data?.length) return;
    // Plotly also draws on a resize or a change of theme: only new numbers count.
    const numbers = JSON.stringify(chart.data.map((trace) => [trace.x, trace.y]));
    if (numbers !== shown) window.drawings.push((now - input) / 1000);
    shown = numbers;
  }

  // A listener would come too late for a new chart, so catch Plotly as it gives one its emitter.
  Object.defineProperty(HTMLDivElement.prototype, "emit", {
    set(emit) {
      const value = (name, ...details) => {
        if (name === "plotly_afterplot" || name === "plotly_transitioned") drawn(this);
        return emit.call(this, name, ...details);
      };
      Object.defineProperty(this, "emit", { value, configurable: true, writable: true });
    },
  });
})();
