import type { ByteString } from "../../base/bytes.js";
import type { Modifier } from "../../lambda/lambda.js";

/** The modifiers that mean the same in every locale, with zsh's results. */
export const PATH_MODIFIERS: Partial<Record<Modifier["kind"], (path: ByteString) => ByteString>> = {
  root: (path) => path.slice(0, dotIn(path)),
  extension: (path) => path.slice(dotIn(path) + 1),
  tail: (path) => path.slice(nameIn(path), pastSlashes(path, path.length)),
  head(path) {
    const name = nameIn(path);
    if (name === 0) return path.startsWith("/") ? "/" : ".";
    // Exactly two leading slashes are a root of their own.
    return path.slice(0, pastSlashes(path, name) || (name === 2 ? 2 : 1));
  },
};

function dotIn(path: ByteString): number {
  const dot = path.lastIndexOf(".");
  return dot > path.lastIndexOf("/") ? dot : path.length;
}

function nameIn(path: ByteString): number {
  return path.slice(0, pastSlashes(path, path.length)).lastIndexOf("/") + 1;
}

/** Where the slashes begin that stand before `end`. */
function pastSlashes(path: ByteString, end: number): number {
  let at = end;
  while (path[at - 1] === "/") at--;
  return at;
}
