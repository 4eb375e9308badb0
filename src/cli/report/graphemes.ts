import stringWidth from "string-width";
import type { Ruler } from "./style.js";

const segmenter = new Intl.Segmenter();

/** Knows flags, skin tones, joined emoji and Hangul in parts. Its tables take long to load, so the verbs do without it. */
export const GRAPHEMES: Ruler = {
  widthOf: (text) => stringWidth(text),
  split: (text) => Array.from(segmenter.segment(text), ({ segment }) => segment),
};
