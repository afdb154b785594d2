// New points on old axes. Plotly's own `react` and `animate` work every setting out again, which takes several times
// as long as the drawing. This writes the points where Plotly keeps them, and calls its last step alone. Neither is
// public: where they are not as expected, `movePoints` says so, and the chart is redrawn in the ordinary way.

/** @type {WeakMap<any[], string>} For the points of each trace, the packed arrays that they were made from. */
const drawnFrom = new WeakMap();

/** @param {any} trace */
function movableKeys(trace) {
  if (trace.error_x || trace.error_y) return [];
  const keys = trace.type === "scatter" ? ["x", "y"] : trace.type === "heatmap" && "zmax" in trace ? ["z"] : [];
  return keys.every((key) => trace[key].bdata) ? keys : [];
}

/**
 * All of a figure but the points that can be moved. While this stays the same, `movePoints` is enough.
 * @param {{data: any[], layout: any}} figure
 */
export function skeletonOf({ data, layout }) {
  const bare = (/** @type {any} */ trace) => {
    const blanks = movableKeys(trace).map((key) => [key, key === "z" ? trace.z.shape : null]);
    return { ...trace, ...Object.fromEntries(blanks) };
  };
  return JSON.stringify([layout, layout.xaxis.range && layout.yaxis.range ? data.map(bare) : data]);
}

/**
 * An array as grid.py packs it. Plotly marks a gap as undefined.
 * @param {{bdata: string, dtype: string, shape: string}} packed
 * @returns {any[]}
 */
function unpacked({ bdata, dtype, shape }) {
  const letters = atob(bdata);
  const bytes = new Uint8Array(letters.length);
  for (let place = 0; place < bytes.length; place++) bytes[place] = letters.charCodeAt(place);
  const numbers = dtype === "f4" ? new Float32Array(bytes.buffer) : new Float64Array(bytes.buffer);
  const flat = Array.from(numbers, (number) => (Number.isFinite(number) ? number : undefined));
  const [rows, columns] = shape.split(",").map(Number);
  return columns ? Array.from({ length: rows }, (_, row) => flat.slice(row * columns, (row + 1) * columns)) : flat;
}

/**
 * @param {any} canvas A chart that Plotly has drawn from a figure with the same skeleton.
 * @param {any[]} data
 * @returns {boolean} Whether it could be done.
 */
export function movePoints(canvas, data) {
  const painter = canvas._fullLayout._basePlotModules?.[0];
  const isKnown = (/** @type {any} */ points) => points[0]?.trace && "x" in points[0] && "y" in points[0];
  if (!painter?.plot || canvas.calcdata?.length !== data.length || !canvas.calcdata.every(isKnown)) return false;
  /** @type {number[]} */
  const changed = [];
  canvas.calcdata = canvas.calcdata.map((/** @type {any[]} */ points, /** @type {number} */ number) => {
    const [{ t, trace }, keys] = [points[0], movableKeys(data[number])];
    const packed = keys.map((key) => data[number][key].bdata).join();
    if (!keys.length || packed === drawnFrom.get(points)) return points;
    changed.push(number);
    const moved = Object.fromEntries(keys.map((key) => [key, unpacked(data[number][key])]));
    Object.assign(canvas.data[number], moved);
    Object.assign(trace, moved);
    if (moved.z) return [{ ...points[0], z: moved.z }];
    trace._length = moved.x.length;
    const fresh = moved.x.map((x, i) => ({ x, y: moved.y[i], i, ...(i ? {} : { t, trace }) }));
    drawnFrom.set(fresh, packed);
    return fresh;
  });
  // As in an animation, Plotly leaves the other traces alone. It would drop the layer of any other type.
  if (!data.every(({ type }) => type === "scatter")) painter.plot(canvas);
  else if (changed.length) painter.plot(canvas, changed, { duration: 0 });
  return true;
}
