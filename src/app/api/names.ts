const LONGEST_NAME = 120;

/** getPetByID, get_pet_by_id and "pets/get by id" all become plain lower-case words. */
export function kebabCase(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/\p{Mark}/gu, "")
    .replace(/([a-z\d])([A-Z])/g, "$1-$2")
    .replace(/([A-Z])([A-Z](?!s(?![a-z]))[a-z])/g, "$1-$2")
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "-")
    .replace(/^-|-$/g, "");
}

/** Short enough for a file's name, whatever is added to it. */
export function commandName(text: unknown): string {
  return kebabCase(`${text ?? ""}`).slice(0, LONGEST_NAME);
}

/** Takes the first free choice, or else numbers the first one. */
export function claimName(taken: Set<string>, ...choices: string[]): string {
  let name = choices.find((choice) => !taken.has(choice));
  for (let count = 2; name === undefined || taken.has(name); count++) name = `${choices[0]}-${count}`;
  taken.add(name);
  return name;
}

/** A description's prose, without anything that a terminal would obey. */
export function printable(text: unknown): string {
  return withoutControls(`${text ?? ""}`).trim();
}

export function withoutControls(text: string): string {
  return text.replace(/[^\P{Control}\n\t]/gu, "");
}

export function firstLine(text: unknown): string {
  return printable(text).split("\n")[0];
}
