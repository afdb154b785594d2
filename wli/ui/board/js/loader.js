// Streamlit takes one script as text. This one loads the modules once and hands every call on.

/** @param {import("./main.js").Call} call */
export default async function (call) {
  const { base, main } = call.data.scripts;
  // An address relative to the page works behind any proxy, and one from the root under any spelling of the page's.
  const load = async (/** @type {URL} */ root) => ({ root, module: await import(new URL(main, root).href) });
  const page = /** @type {any} */ (window);
  page.wliScripts ??= load(new URL(location.href)).catch(() => load(new URL(base, location.href)));
  const { root, module } = await page.wliScripts;
  return module.render(call, root);
}
