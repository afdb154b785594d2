// Boards whose data comes with the channel's answer, and not with their own element. See `follow` in dragging.py.

/** @type {Map<string, {root: HTMLElement, update: (data: any) => void}>} */
const placed = new Map();
/** @type {Record<string, any>} */
let latest = {};

/** @param {string} key */
function pass(key) {
  const role = placed.get(key);
  if (!role) return;
  // One that gets nothing has no result, and must not go on showing the last.
  role.root.hidden = !(key in latest);
  if (key in latest) role.update(latest[key]);
}

/**
 * @param {string} key
 * @param {any} role
 */
export function place(key, role) {
  placed.set(key, role);
  pass(key);
}

/** @param {Record<string, any> | null} batch */
export function deliver(batch) {
  latest = batch ?? {};
  for (const [key, { root }] of placed) if (!root.isConnected) placed.delete(key);
  for (const key of placed.keys()) pass(key);
}
