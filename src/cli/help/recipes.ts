import page from "../../../docs/recipes.md?raw";
import { indented, paragraphs, wrap } from "./layout.js";

/** A paragraph as plain text on one line, or commands and their output as they are. */
export interface Block {
  readonly isCode: boolean;
  readonly text: string;
}

export interface Recipe {
  readonly title: string;
  readonly blocks: readonly Block[];
}

const BLOCK = /^```.*\n(?<code>[\s\S]*?)\n```$|(?<prose>^.+(?:\n.+)*)/gm;

/** The sections of docs/recipes.md, which keeps to headings, paragraphs, links and code for that reason. */
export function recipes(): Recipe[] {
  const [, ...sections] = page.split(/^## /m);
  return sections.map((section) => {
    const [{ text: title }, ...blocks] = [...section.matchAll(BLOCK)].map(({ groups = {} }) => ({
      isCode: groups.code !== undefined,
      text: groups.code ?? plain(groups.prose),
    }));
    return { title, blocks };
  });
}

/** The recipes that hold all of these words, in any letter case. */
export function recipesWith(words: readonly string[]): Recipe[] {
  return recipes().filter(({ title, blocks }) => {
    const text = [title, ...blocks.map((block) => block.text)].join("\n").toLowerCase();
    return words.every((word) => text.includes(word.toLowerCase()));
  });
}

export function recipesHelp(chosen: readonly Recipe[]): string {
  const contents = indented(chosen.map(({ title }) => title).join("\n"));
  return paragraphs([
    chosen.length > 1 && `Recipes ("fnsh help recipes WORD" shows only those with that word):\n${contents}`,
    ...chosen.flatMap(({ title, blocks }) => [
      `${title}\n${"-".repeat(title.length)}`,
      ...blocks.map(({ isCode, text }) => (isCode ? indented(text) : wrap(text))),
    ]),
  ]);
}

function plain(markdown: string): string {
  return markdown
    .replaceAll("\n", " ")
    .replace(/`([^`]*)`|\[([^\]]*)\]\([^)]*\)/g, (_, code, label) => code ?? label.replaceAll("`", ""));
}
