// Elements are built here and never parsed from text, so nothing that a user wrote can become markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Element} parent
 * @param {string} [className]
 * @param {Record<string, string>} [attributes]
 */
export function add(tag, parent, className = "", attributes = {}) {
  const element = parent.appendChild(document.createElement(tag));
  if (className) element.className = className;
  setAttributes(element, attributes);
  return element;
}

/**
 * @param {string} tag
 * @param {Element} parent
 * @param {Record<string, string | number>} [attributes]
 */
export function addShape(tag, parent, attributes = {}) {
  const shape = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  setAttributes(shape, attributes);
  return shape;
}

/**
 * @param {Element} element
 * @param {Record<string, string | number>} attributes
 */
export function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
}

/**
 * Show Plotly text, in which only <sub> is a tag.
 * @param {Element} element
 * @param {string} text
 */
export function setLabel(element, text) {
  element.replaceChildren();
  text.split(/<\/?sub>/).forEach((part, place) => {
    const letters = part
      .replaceAll("&lt;", "<")
      .replaceAll("&gt;", ">")
      .replaceAll("&#36;", "$")
      .replaceAll("&amp;", "&");
    (place % 2 ? add("sub", element) : element).append(letters);
  });
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
