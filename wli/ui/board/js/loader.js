// Streamlit takes one script as text. This one loads the modules once and hands every call on.

/** @param {import("./main.js").Call} call */
export default async function (call) {
  const { base, main, plotly } = call.data[0].scripts;
  // An address relative to the page works behind any proxy, and one from the root under any spelling of the page's.
  const load = async (/** @type {URL} */ root) => {
    const [module, address] = [new URL(main, root), new URL(plotly, root)];
    // Plotly takes longest, so it does not wait for the other modules.
    const begun = import(new URL("plotly.js", module).href).then(({ loadPlotly }) => loadPlotly(address));
    return (await Promise.all([import(module.href), begun]))[0];
  };
  const page = /** @type {any} */ (window);
  page.wliScripts ??= load(new URL(location.href)).catch(() => load(new URL(base, location.href)));
  return (await page.wliScripts).render(call);
}
