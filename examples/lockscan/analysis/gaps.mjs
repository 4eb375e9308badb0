/** The places in the loaded code where the analysis is blind, in order of file and line. */
export function findGaps(files, uses, { calls, summaries }) {
  const gaps = files.flatMap(({ file, errorLines }) =>
    errorLines.map((line) => ({ file, line, kind: "parse-error", detail: "code here may be missed" })),
  );
  for (const [definition, own] of calls) {
    const { file, line, name, lostLabels, isMacro } = definition;
    const { blind, strays, isCut } = summaries.get(definition);
    if (isCut) gaps.push({ file, line, kind: "too-many-paths", detail: name });
    for (const [at, lock] of strays)
      gaps.push({ file, line: at, kind: "unknown-unlock", detail: `${lock}, in ${name}` });
    for (const label of lostLabels) gaps.push({ file, line, kind: "jump", detail: `goto ${label} in ${name}` });
    for (const call of own.values()) {
      const isHeld = blind.has(call);
      // Every printf is a function that is not loaded.
      if (!call.gap || (!isHeld && (call.gap === "not-loaded" || (isMacro && call.gap === "function-pointer"))))
        continue;
      gaps.push({ file, line: call.line, kind: call.gap, detail: `${call.name}${isHeld ? ", with a lock held" : ""}` });
    }
  }
  for (const { lock, file, line } of uses)
    if (lock.isGuess || lock.isOpen) gaps.push({ file, line, kind: "unnamed-lock", detail: lock.name });
  return gaps.sort((a, b) => a.file.localeCompare(b.file) || a.line - b.line);
}
