// One chart, which stays on the page and is given new numbers.
async function plotly() {
  while (!window.Plotly) await new Promise((resolve) => setTimeout(resolve, 15));
  return window.Plotly;
}

// Plotly's own camera would save the page's colours; the Figures tab saves them for paper.
const CONFIG = {displaylogo: false, showSendToCloud: false, modeBarButtons: [["zoom2d", "pan2d", "resetScale2d"]]};

export default function ({data, parentElement, setTriggerValue}) {
  const plot = parentElement.querySelector(".lab-plot") ?? parentElement.appendChild(document.createElement("div"));
  plot.classList.add("lab-plot", `lab-${data.medium}`);
  plot.style.height = `${data.height}px`;
  Object.assign(plot, {role: "figure", ariaLabel: data.alt, opens: data.clickable && setTriggerValue});
  if (plot.wanted === data.figure) return;
  plot.wanted = data.figure;
  plotly().then(async (Plotly) => {
    if (plot.wanted !== data.figure) return;
    const isNew = !plot.data;
    await Plotly.react(plot, {...JSON.parse(data.figure), config: CONFIG});
    plot.dispatchEvent(new Event("lab-drawn", {bubbles: true}));
    if (!isNew) return;
    plot.on("plotly_click", ({points: [{customdata}]}) => plot.opens && customdata && plot.opens("point", customdata));
    let size = `${plot.offsetWidth} ${plot.offsetHeight}`;
    new ResizeObserver(() => {
      if (!plot.isConnected) Plotly.purge(plot);
      else if (plot.offsetWidth && size !== (size = `${plot.offsetWidth} ${plot.offsetHeight}`)) Plotly.Plots.resize(plot);
    }).observe(plot);
  });
}
