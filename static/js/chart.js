// Draws a chart description with Plotly, which is large, so it is fetched only when there is something to draw.
const [TEAL, RUST, GREY, RED] = ["#0e6b64", "#a84a00", "#526067", "#ad2317"];

const STYLES = {
  curve: { mode: "lines", line: { color: TEAL, width: 2.2 } },
  provisional: { mode: "lines", line: { color: GREY, width: 1.5, dash: "dot" } },
  reference: { mode: "lines", line: { color: GREY, width: 1.2, dash: "dash" } },
  guide: { mode: "lines", line: { color: RUST, width: 1, dash: "dot" } },
  range: { mode: "lines", opacity: 0.5, line: { color: TEAL, width: 5 } },
  points: { mode: "markers", marker: { size: 9, color: "#fff", line: { color: TEAL, width: 2 } } },
  "left-out": { mode: "markers", marker: { size: 9, symbol: "x-thin", line: { color: GREY, width: 2 } } },
  field: { mode: "markers+text", textposition: "middle right", marker: { size: 10, line: {} } },
  failed: {
    mode: "markers+text",
    textposition: "middle right",
    marker: { size: 11, symbol: "x", color: RED, line: {} },
  },
  suspect: {
    mode: "markers+text",
    textposition: "bottom center",
    textfont: { color: RED },
    cliponaxis: false,
    marker: { size: 22, symbol: "circle-open", color: RED, line: { width: 2 } },
  },
  peak: { mode: "markers", marker: { size: 10, symbol: "diamond", color: RUST } },
  bars: { type: "bar", textposition: "none", marker: { color: TEAL } },
};
const CAPTIONS = {
  peak: (text) => ({ text: `<b>${text}</b>`, yshift: 18, font: { color: RUST } }),
  reference: (text) => ({ text: `– – ${text}`, xanchor: "left", yanchor: "top", xshift: 4, yshift: -2 }),
};

const COLOURS = [TEAL, RUST, "#31589e", "#7a3b8f", "#55631a", "#a3265a", "#26383f", "#7a5a00"];
const SYMBOLS = ["circle", "square", "triangle-up", "pentagon", "triangle-down", "hexagram", "cross", "bowtie"];
const HATCHES = ["", "/", "."];
const colourOf = (group) => COLOURS[group % COLOURS.length];

function styleOf({ style, group }) {
  const trace = { ...structuredClone(STYLES[style]), showlegend: false };
  if (group == null || style === "failed") return trace;
  if (trace.line) trace.line.color = colourOf(group);
  else if (style !== "points") trace.marker.color = colourOf(group);
  else trace.marker.line.color = colourOf(group);
  if (style === "points") Object.assign(trace, { showlegend: true }).marker.symbol = SYMBOLS[group % SYMBOLS.length];
  if (style === "bars") {
    trace.showlegend = true;
    trace.marker.pattern = { shape: HATCHES[group % HATCHES.length], fillmode: "overlay", size: 6 };
  }
  return trace;
}

let loading;
function plotly() {
  loading ??= new Promise((resolve, reject) => {
    const script = Object.assign(document.createElement("script"), { src: document.body.dataset.plotly });
    script.onload = () => resolve(window.Plotly);
    script.onerror = (error) => {
      loading = undefined;
      reject(error);
    };
    document.head.append(script);
  });
  return loading;
}

// Plotly reads tags in its text.
const asText = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

function rangeOf({ low, high, scale, reversed }) {
  const ends = scale === "log" ? [Math.log10(low), Math.log10(high)] : [low, high];
  return reversed ? ends.reverse() : ends;
}

// The ticks come with the chart, so the PDF has the same ones.
const axis = ({ title, ticks, ...extent }) => ({
  title: { text: asText(title), standoff: 6 },
  type: extent.scale,
  range: rangeOf(extent),
  tickvals: ticks.map((tick) => tick.at),
  ticktext: ticks.map((tick) => asText(tick.label)),
  ticklabeloverflow: "allow",
  fixedrange: true,
  zeroline: false,
  automargin: true,
  gridcolor: "#e4e9e9",
  linecolor: "#b4bec2",
  mirror: true,
});

// On a logarithmic axis, Plotly places a caption by its logarithm.
const captionPlace = (value, { scale }) => (scale === "log" ? Math.log10(value) : value);

export async function drawChart(holder, chart) {
  holder.hidden = !chart;
  if (!chart) return;
  holder.setAttribute("aria-label", chart.summary);
  const traces = chart.series.map((series) => ({
    ...styleOf(series),
    x: series.x,
    y: series.y,
    name: asText(series.name),
    text: asText(series.name),
    hovertext: series.labels.map(asText),
    hoverinfo: series.labels.length ? "text" : "skip",
  }));
  const layout = {
    xaxis: axis(chart.x),
    yaxis: axis(chart.y),
    annotations: chart.captions.map(({ text, x, y, style }) => ({
      x: captionPlace(x, chart.x),
      y: captionPlace(y, chart.y),
      showarrow: false,
      ...CAPTIONS[style](asText(text)),
    })),
    margin: { l: 52, r: 16, t: 8, b: 42 },
    font: { family: getComputedStyle(holder).fontFamily, size: 12, color: GREY },
    showlegend: chart.series.some((series) => series.group != null),
    legend: { orientation: "h", yanchor: "bottom", y: 1.02, itemclick: false, itemdoubleclick: false },
    dragmode: false,
  };
  (await plotly()).react(holder, traces, layout, { displayModeBar: false, responsive: true, showSendToCloud: false });
}
