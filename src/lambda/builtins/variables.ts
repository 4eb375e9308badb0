import { literalValue } from "../syntax.js";
import type { BuiltinCall, Role, Usage } from "./usage.js";

const NAME = /^[A-Za-z_]\w*$/;
const PLAIN_LET = /^["']?[A-Za-z_]\w* *(?:[-+*/]?=|\+\+|--)[^\\=]*$/;
/** Options with no name and no code attached to them, and those that take the next word in some shell. */
const READ = { plain: /^-(?:-|[rseA]*(?:[apiq]|[knNtu][\d.]*|d\W*)?)$/, takesWord: /^-\w*[pdiNntuk]$/ };
const MAPFILE = { plain: /^-t?(?:[nsuO]\d*|d\W*)?$/, takesWord: /^-t?[nsuOd]$/ };

export function letUsage({ words }: BuiltinCall): Usage {
  const changes = words.every(({ text }) => PLAIN_LET.test(text)) ? undefined : "variables";
  return { roles: "number", changes, isSilent: true };
}

export function readUsage({ name, words, dialect, isOneWord }: BuiltinCall): Usage {
  const { plain, takesWord } = name === "read" ? READ : MAPFILE;
  const roles = words.map((word, at): Role => {
    const before = words[at - 1]?.text ?? "";
    if (word.text.startsWith("-")) return plain.test(literalValue(word) ?? "") ? "value" : "unknown";
    // Shells differ over which options take a word, so a name counts as assigned wherever it stands.
    if (NAME.test(word.text) || !takesWord.test(before)) return "assigned";
    return dialect === "bash" && isOneWord(word) ? "value" : "maybeEvaluated";
  });
  const fillsArray = words.some(({ text }) => /^-\w*A/.test(text));
  return {
    roles,
    fills: name !== "read" ? ["MAPFILE"] : fillsArray ? ["REPLY", "reply"] : ["REPLY"],
    readsInput: true,
  };
}

export function getoptsUsage({ words }: BuiltinCall): Usage {
  const roles = words.map((_, at): Role => (at === 1 ? "assigned" : "maybeEvaluated"));
  return { roles, fills: ["OPTARG"], changes: "variables" };
}

export function declareUsage({ name, words, dialect }: BuiltinCall): Usage {
  const options = words.map(({ text }) => text).filter((text) => /^[-+]/.test(text));
  const roles = words.map(({ text }): Role => {
    if (!/^[-+]/.test(text)) return "declared";
    return /^[-+][-aAEFghilprux]+$/.test(text) ? "value" : "unknown";
  });
  const arePlain = words.every(({ text }) => /^(?:-[aAilru]+$|[A-Za-z_]\w*(?:$|=))/.test(text));
  return {
    roles,
    attributes: name === "integer" || name === "float" ? "i" : options.filter((text) => text[0] === "-").join(""),
    // A worker can put back whether a variable is exported, but no other attribute.
    changes: name === "export" && arePlain && options.length === 0 ? undefined : "variables",
    isLocal: arePlain && dialect !== "ksh" && /^(?:local|declare|typeset)$/.test(name),
    isSilent: roles.includes("declared") && !options.some((text) => text.includes("p")),
  };
}

export function unsetUsage({ words }: BuiltinCall): Usage {
  const arePlain = words.every(({ text }) => text === "-v" || NAME.test(text));
  const roles = words.map(({ text }): Role => (/^-\w+$/.test(text) ? "value" : "unset"));
  return { roles, changes: arePlain ? undefined : "variables", isSilent: true };
}

export function setUsage({ words, dialect }: BuiltinCall): Usage {
  const end = words.findIndex(({ text }) => text === "--");
  const roles = words.map((word, at): Role => {
    if (end >= 0 && at >= end) return "value";
    if (/^[-+]\w*A/.test(word.text)) return "unknown";
    // In zsh and ksh, one that turns out to be -A makes a name of the next.
    return dialect === "bash" || literalValue(word) !== undefined ? "value" : "maybeEvaluated";
  });
  return { roles, fills: ["@"], changes: end === 0 ? undefined : "shell", isSilent: end === 0 };
}
