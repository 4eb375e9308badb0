/** A line for stderr that shows the right spelling of a slip. It is empty where hints are turned off. */
export function hintLine(text: string): string {
  return process.env.FNSH_HINTS === "0" ? "" : `fnsh: hint: ${text}\n`;
}
