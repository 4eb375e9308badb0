import { expect, test } from "vitest";
import { ROOT, typeErrorsIn } from "../support/index.js";

test("types flow from state and options", async () => {
  const program = `import { defineApp } from "${ROOT}/src/app/index.js";
    export default defineApp({
      name: "notes",
      state: () => ({ notes: [] as string[] }),
      commands: {
        add: {
          summary: "",
          options: { loud: { type: "boolean" }, size: { type: "number", default: 1 }, tag: { type: "string", multiple: true }, to: { type: "string" } },
          complete: ({ state }) => state.notes,
          run({ state, options }) {
            const typed: [string[], boolean, number, string[], string | undefined] = [state.notes, options.loud, options.size, options.tag, options.to];
            // @ts-expect-error
            options.quiet;
            // @ts-expect-error
            const given: string = options.to;
            // @ts-expect-error
            state.notes.push(1);
          },
        },
        list: { summary: "", run: ({ state, print }) => state.notes.forEach((note) => print(note)) },
      },
    });`;
  expect(await typeErrorsIn(program)).toBe("");
});
