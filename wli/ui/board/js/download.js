// A chart as a file for a slide or a paper. It has no page around it, so it carries its names itself.

import { add } from "./dom.js";
import { AXES, figureOf, plotly } from "./plotly.js";

const [WIDTH, HEIGHT, LEGEND_ROW, PNG_SCALE] = [800, 500, 24, 3];
/** Dots to the inch, in a whole figure. */
const PRINT_DOTS = 300;
const PRINT = { scale: 1.3, colour: "#222222", font: "Helvetica, Arial, sans-serif", background: "white" };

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
  const size = { width: WIDTH, height: HEIGHT, scale: format === "png" ? PNG_SCALE : 1 };
  // The board tells apart two methods that are the same but for a drawing.
  const words = ["wli", spec.board, spec.subject.slice(0, 60), plot.root.dataset.chart].join(" ");
  const filename = words.toLowerCase().replace(/[^a-z0-9]+/g, "-");
  await (await plotly).downloadImage({ data, layout }, { format, filename, ...size });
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
      button.addEventListener("click", async () => {
        const [figure, { filename }] = [JSON.parse(this.figure), this];
        const [{ width, height }, scale] = [figure.layout, format === "png" ? PRINT_DOTS / 96 : 1];
        await (await plotly).downloadImage(figure, { format, filename, width, height, scale });
      });
    }
  }

  /** @param {{figure: string, filename: string}} data */
  update({ figure, filename }) {
    [this.figure, this.filename] = [figure, filename];
  }
}
