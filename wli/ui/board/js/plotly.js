// Plotly's script, and a chart's specification as the figure that Plotly draws.

/**
 * What grid.py sends for a chart.
 * @typedef {object} Spec
 * @property {string} title
 * @property {string} board
 * @property {string} subject The method that it shows, if it shows one.
 * @property {Partial<Record<Axis, string>>} hiddenTitles
 * @property {boolean} yields
 * @property {any[]} data
 * @property {any} layout
 * @property {number | null} aspect
 * @property {{count: number, step?: number, index?: number[][]} | null} samples
 * @property {Record<Axis, string>} zoom Axes with the same name here share their zoom.
 * @property {{kind: string, hint: string, action: string} & Record<string, any>} [gesture]
 *
 * @typedef {"xaxis" | "yaxis"} Axis
 * @typedef {{scale: number, colour: string, font: string, background: string}} Style
 */

/** @type {Axis[]} */
export const AXES = ["xaxis", "yaxis"];
export const CONFIG = { displayModeBar: false, doubleClick: false, showTips: false, showAxisRangeEntryBoxes: false };
const FONT_SIZE = 12;

/** @type {Promise<any> | undefined} */
export let plotly;

/** @param {URL} address */
export function loadPlotly(address) {
  // Streamlit sends no lifetime with these 5 MB. The address holds the version, so any cached copy will do.
  plotly ??= fetch(address, { cache: "force-cache" })
    .then((response) => (response.ok ? response : fetch(address, { cache: "reload" })))
    .then(async (response) => {
      if (!response.ok) throw new Error(`the server answered ${response.status}`);
      const script = document.createElement("script");
      script.src = URL.createObjectURL(await response.blob());
      await new Promise((onload, onerror) => document.head.append(Object.assign(script, { onload, onerror })));
      return /** @type {any} */ (window).Plotly;
    });
}

/**
 * Margins that leave the plot its aspect, so that a colour bar stays beside its map.
 * @param {Spec} spec
 * @param {number} scale
 * @param {number} width
 * @param {number} height
 */
function margins(spec, scale, width, height) {
  const bar = spec.data.find((trace) => trace.colorbar)?.colorbar;
  const [hasX, hasY] = AXES.map((axis) => Boolean(spec.layout[axis].title.text));
  const [l, r, t, b] = [
    hasY ? 42 : bar ? 22 : 32,
    bar ? (bar.title.text ? 66 : 38) : spec.layout.yaxis2 ? 52 : 8,
    spec.layout.annotations.some((/** @type {any} */ note) => note.showarrow) ? 22 : 6,
    hasX ? 32 : 18,
  ].map((n) => n * scale);
  if (!spec.aspect) return { l, r, t, b };
  const across = Math.min(width - l - r, (height - t - b) * spec.aspect);
  const spare = width - l - r - across;
  return { l: l + spare / 2, r: r + spare / 2, t, b: height - t - across / spec.aspect };
}

/**
 * @param {Spec} spec A copy, which this and Plotly write into.
 * @param {Style} style
 * @param {number} width
 * @param {number} height
 */
export function figureOf(spec, { scale, colour, font, background }, width, height) {
  const size = Math.round(FONT_SIZE * scale);
  const margin = { ...margins(spec, scale, width, height), pad: 2 };
  for (const trace of spec.data) {
    if (trace.colorbar) trace.colorbar.title.font = { size };
    if (!trace.line || !trace.marker) continue;
    trace.line.width *= scale;
    trace.marker.size *= scale;
  }
  for (const name of AXES) {
    const axis = Object.assign(spec.layout[name], { gridcolor: "rgba(138, 144, 153, 0.22)" });
    axis.title.font = { size };
  }
  if (spec.layout.yaxis2) spec.layout.yaxis2.title.font = { size };
  spec.layout.xaxis.showgrid = false;
  spec.layout.yaxis.automargin = "left";
  const layout = {
    width,
    height,
    margin,
    font: { size, family: font, color: colour },
    hoverlabel: { bgcolor: background, font: { size, family: font, color: colour } },
    showlegend: false,
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    ...spec.layout,
  };
  return { data: spec.data, layout };
}
