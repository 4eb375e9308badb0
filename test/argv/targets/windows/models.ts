/** Small models of the published parsing rules. Each throws where a line would do more than pass on words. */

/** The C runtime's rules. Programs differ over `""` inside quotes, so the model rejects it. */
export function splitRuntime(line: string, hasName = true) {
  const [name] = hasName ? /^(?:"[^"]*"?|[^ \t"])*/.exec(line) : [""];
  const words = hasName ? [name.replaceAll('"', "")] : [];
  let word: string | undefined;
  let isQuoted = false;
  for (const { 0: token, 1: backslashes, index } of line.slice(name.length).matchAll(/(\\*)"|./gs)) {
    if (backslashes !== undefined) {
      word = (word ?? "") + "\\".repeat(backslashes.length >> 1);
      if (backslashes.length % 2) word += '"';
      else if (isQuoted && line[name.length + index + token.length] === '"') throw new Error("ambiguous quotes");
      else isQuoted = !isQuoted;
    } else if (isQuoted || !/[ \t]/.test(token)) {
      word = (word ?? "") + token;
    } else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return word === undefined ? words : [...words, word];
}

/** At a prompt, an unknown variable stays. Every name without a quote, a caret or a leading space counts as known. */
export function expandAtPrompt(line: string) {
  return line.replace(/%[^ "%:^][^"%:^]*(?::[^%]*)?%/g, "EXPANDED");
}

export function expandInBatchFile(line: string) {
  return line.replace(/%(?:%|[\d*]|[^%]*%|)/g, (match) => (match === "%%" ? "%" : "EXPANDED"));
}

/** cmd's pass over quotes, carets and operators. */
export function parseCmd(line: string) {
  return line.replace(/"[^"]*"|\^(.)|["&()<>^|]/gs, (token, escaped) => {
    if (token.length === 1) throw new Error(`cmd acts on ${token} in ${line}`);
    return escaped ?? token;
  });
}

const SINGLE = "'\u2018-\u201b";
const DOUBLE = '"\u201c-\u201e';
const TOKEN = new RegExp(
  `(?:'((?:[^${SINGLE}]|[${SINGLE}]{2})*)'|"((?:[^${DOUBLE}\`]|\`.)*)"|([\\w+./:=\\\\-]+))(?: |$)`,
  "gsy",
);
const ESCAPES = { 0: "\0", a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** The words of one command, as PowerShell 5.1 reads them. */
export function splitPowerShell(line: string) {
  const isCalled = line.startsWith("& ");
  const rest = isCalled ? line.slice(2) : line;
  const tokens = [...rest.matchAll(TOKEN)];
  if (tokens.map(([token]) => token).join("") !== rest) throw new Error(`not only words: ${line}`);
  if (!isCalled && !/^(?:[a-z_]|\.+[/\\])/i.test(line)) throw new Error(`an expression: ${line}`);
  return tokens.map(([, single, double, bare]) => {
    if (single !== undefined) return single.replace(new RegExp(`[${SINGLE}](.)`, "g"), "$1");
    return double === undefined ? bareValue(bare) : expandString(double);
  });
}

function bareValue(token: string) {
  if (/^-[^-].*[.:]|^--$/.test(token)) throw new Error(`not one word: ${token}`);
  const isNumber = /^[+-]?(?:0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)[dl]?(?:[kmgtp]b)?$/i.test(token);
  return isNumber ? String(Number(token)) : token;
}

function expandString(text: string) {
  return text.replace(/`(.)|\$\(\[char\](0x[\da-f]{1,4})\)|\$/gs, (_, escaped, code) => {
    if (escaped) return ESCAPES[escaped] ?? escaped;
    return code ? String.fromCharCode(Number(code)) : "EXPANDED";
  });
}
