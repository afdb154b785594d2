// The keyboard's place along a row of samples or weights.

import { clamp } from "../dom.js";

/** @type {Record<string, number>} */
const STEPS = { ArrowLeft: -1, ArrowRight: 1, PageUp: 10, PageDown: -10, Home: -Infinity, End: Infinity };

/**
 * @param {KeyboardEvent} event
 * @param {number} place
 * @param {number} count
 * @returns {number | null} The new place, if the key is one that moves.
 */
export const moved = ({ key }, place, count) => (key in STEPS ? clamp(place + STEPS[key], 0, count - 1) : null);

/** @param {KeyboardEvent} event */
export const isPress = ({ key }) => key === " " || key === "Enter";
