// A chart as a file for a slide or a paper. It has no page around it, so it carries its names itself.

import { add } from "./dom.js";
import { AXES, figureOf, plotly } from "./plotly.js";

/** In pixels of 1/96 inch, so a chart is 8 by 5 inches. */
const [WIDTH, HEIGHT, LEGEND_ROW] = [768, 480, 24];
const PNG_SCALE = 300 / 96;
/** The chunk of a PNG that says 300 dots to the inch: its length, "pHYs", 11,811 a metre both ways, and a checksum. */
const RESOLUTION = "00000009 70485973 00002e23 00002e23 01 78a53f76";
/** That chunk goes after the signature and the header, which take so many bytes. */
const PNG_HEADER = 33;
const PRINT = { scale: 1.3, colour: "#222222", font: "Helvetica, Arial, sans-serif", background: "white" };

/**
 * A browser writes no resolution into a PNG, which would then open at three times its size.
 * @param {{data: any[], layout: any}} figure
 * @param {string} format
 * @param {string} filename
 */
async function save(figure, format, filename) {
  const { width, height } = figure.layout;
  const options = { format, width, height, scale: format === "png" ? PNG_SCALE : 1, imageDataOnly: true };
  let parts = [await (await plotly).toImage(figure, options)];
  if (format === "png") {
    const image = Uint8Array.from(atob(parts[0]), (letter) => letter.charCodeAt(0));
    const chunk = Uint8Array.from(RESOLUTION.match(/\w\w/g) ?? [], (byte) => Number.parseInt(byte, 16));
    parts = [image.subarray(0, PNG_HEADER), chunk, image.subarray(PNG_HEADER)];
  }
  const href = URL.createObjectURL(new Blob(parts, { type: format === "png" ? "image/png" : "image/svg+xml" }));
  Object.assign(document.createElement("a"), { href, download: `${filename}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * @param {import("./plot.js").Plot} plot
 * @param {"svg" | "png"} format
 */
export async function download(plot, format) {
  const [spec, shown] = [JSON.parse(plot.text), plot.figure()];
  for (const [axis, text] of Object.entries(spec.hiddenTitles)) spec.layout[axis].title.text = text;
  // The legend and the zoom are as on the page.
  spec.data = spec.data.filter((/** @type {any} */ _, /** @type {number} */ number) => shown.data[number].visible);
  const names = spec.data
    .filter((/** @type {any} */ { showlegend }) => showlegend)
    .map((/** @type {any} */ { name }) => name);
  const rows = Math.ceil(
    names.reduce((/** @type {number} */ sum, /** @type {string} */ name) => sum + 9 * name.length + 70, 0) / WIDTH,
  );
  const [above, below] = [46, 16 + LEGEND_ROW * rows];
  const { data, layout } = figureOf(spec, PRINT, WIDTH, HEIGHT - above - below);
  for (const axis of AXES) {
    const { range, dtick } = shown.layout[axis];
    Object.assign(layout[axis], {
      range,
      dtick,
      showline: true,
      linecolor: "#888888",
      ticks: "outside",
      automargin: true,
    });
    layout[axis].title.standoff = 8;
  }
  const text = [spec.subject, spec.title].filter(Boolean).join(": ");
  const { l, r, t, b } = layout.margin;
  Object.assign(layout, {
    height: HEIGHT,
    margin: { l: l + 16, r: r + 16, t: t + above, b: b + below },
    title: { text, x: 0.02, y: 1, yanchor: "top", pad: { t: 14 } },
    showlegend: names.length > 0,
    legend: { orientation: "h", x: 0.5, xanchor: "center", y: 0, yref: "container", yanchor: "bottom" },
    paper_bgcolor: "white",
  });
  // The board tells apart two methods that are the same but for a drawing.
  const words = ["wli", spec.board, spec.subject.slice(0, 60), plot.root.dataset.chart].join(" ");
  const filename = words.toLowerCase().replace(/[^a-z0-9]+/g, "-");
  await save({ data, layout }, format, filename);
}

/** Buttons that save a whole figure, which Python has laid out at its final size. */
export class Export {
  figure = "";
  filename = "";

  /** @param {HTMLElement} parent */
  constructor(parent) {
    const row = add("div", parent, "wli-export");
    for (const format of ["svg", "png"]) {
      const button = add("button", row, "", { type: "button" });
      button.append(`Figure as ${format.toUpperCase()}`);
      button.addEventListener("click", () => save(JSON.parse(this.figure), format, this.filename));
    }
  }

  /** @param {{figure: string, filename: string}} data */
  update({ figure, filename }) {
    [this.figure, this.filename] = [figure, filename];
  }
}
