import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { cleanEnvironment, needs, ROOT, run, temporaryFolder } from "../support/index.js";

const ODD = `a "b" 'c' $(touch ran) 100% #1? [0]\té\n*`;
const ODD_TITLE = `R&D <b> a_b "$HOME" &amp; ]]> é`;
const FROM_POSTS = ["built public/index.html", "built public/feed.xml"];

/** A copy of a site, to change and build. */
function copyOf(original: string) {
  const cwd = temporaryFolder();
  cpSync(original, cwd, { recursive: true, preserveTimestamps: true });
  const path = (name: string) => join(cwd, name);
  const read = (name: string) => readFileSync(path(name), "utf8");
  const write = (name: string, text: string | Buffer) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), text);
  };
  // The system's own ImageMagick comes first, after the folders of the built fnsh and of this Node.
  const env = { PATH: cleanEnvironment().PATH?.split(":").toSpliced(2, 0, "/usr/bin").join(":") };
  const attempt = (...command: string[]) => run(command, { cwd, env, timeoutMs: 110_000 });
  const output = async (...command: string[]) => {
    const { stdout, stderr, status } = await attempt(...command);
    expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
    return stdout.replace(/\n$/, "");
  };
  return {
    cwd,
    path,
    read,
    write,
    attempt,
    output,
    edit: (name: string, from: string, to: string) => write(name, read(name).replace(from, to)),
    build: async () => (await output("./build.sh")).split("\n").filter(Boolean),
    feed: (query: string) => output("xmllint", "--xpath", query, "public/feed.xml"),
    files: () => readdirSync(path("public"), { recursive: true, encoding: "utf8" }).sort(),
  };
}

needs("bash", "pandoc", "convert", "identify", "xmllint").describe("the site example", () => {
  let sample: ReturnType<typeof copyOf>;
  beforeAll(async () => {
    sample = copyOf(join(ROOT, "examples/site"));
    for (const folder of ["public", ".cache"]) rmSync(sample.path(folder), { recursive: true, force: true });
    await sample.build();
  });

  function expectLinksToResolve(site: typeof sample) {
    for (const page of site.files().filter((name) => name.endsWith(".html"))) {
      const links = [...site.read(`public/${page}`).matchAll(/(?:href|src)="(?!https:|&#|#)([^"]*)"/g)];
      expect(links.length).toBeGreaterThan(4);
      for (const [, link] of links) {
        const target = fileURLToPath(new URL(link, pathToFileURL(site.path(`public/${page}`))));
        expect(existsSync(target), `${link} in ${page}`).toBe(true);
      }
    }
  }

  test("mirrors the sources, less the draft, with links that resolve", () => {
    expect(sample.files()).toEqual([
      "about.html",
      "feed.xml",
      "index.html",
      "pipes & redirects.html",
      "style.css",
      "walks",
      "walks/day's end.png",
      "walks/ridge at dusk.html",
      "what's in a name.html",
    ]);
    expectLinksToResolve(sample);
  });

  test("lists the posts newest first, in the archive and the feed", async () => {
    expect(sample.read("public/index.html").match(/(?<=<time>)[^<]*/g)).toEqual([
      "2025-05-24",
      "2025-03-09",
      "2025-01-18",
    ]);
    expect(await sample.feed("//item/pubDate/text()")).toBe(
      "Sat, 24 May 2025 00:00:00 GMT\nSun, 09 Mar 2025 14:30:00 GMT\nSat, 18 Jan 2025 00:00:00 GMT",
    );
    expect(await sample.feed("string(/rss/channel/title)")).toBe("Ink & Pebbles");
    expect(await sample.feed("string(//item[2]/link)")).toBe("https://blog.example.org/pipes%20%26%20redirects.html");
    expect(await sample.feed("string(//item[2]/description)")).toContain("opens &lt; and &gt; before");
  });

  test("guards external links, hides the mail address and has no script", () => {
    const page = sample.read("public/about.html");
    expect(page).toContain('<a href="https://orgmode.org" rel="noopener noreferrer">');
    expect(page).not.toMatch(/<script|hello@|mailto/);
    expect(page.replace(/&#(x?\w+);/g, (_, code) => String.fromCharCode(Number(`0${code}`)))).toContain(
      'href="mailto:hello@example.org"',
    );
  });

  test("takes any name, title, line ending and photograph", async () => {
    const site = copyOf(sample.cwd);
    site.write(`src/${ODD}/${ODD}.org`, `\ufeff#+TITLE: ${ODD_TITLE}\r\n#+DATE: 2026-02-01\r\n\r\nText\r\n`);
    site.write(
      "src/links.org",
      "[[file:50% #1.JPG]]\n\n[[https://example.org/far.png]] [[file:about.org::*Top][me]]\n",
    );
    site.write("src/tide-tables.org~", "an editor's copy of the draft");
    await site.output("convert", "-size", "900x1200", "-seed", "1", "plasma:", "photo.jpg");
    renameSync(site.path("photo.jpg"), site.path("src/50% #1.JPG"));
    await site.build();
    expectLinksToResolve(site);
    expect(await site.feed("string(//item[1]/title)")).toBe(ODD_TITLE);
    expect(decodeURIComponent(await site.feed("string(//item[1]/link)"))).toBe(
      `https://blog.example.org/${ODD}/${ODD}.html`,
    );
    expect(site.read(`public/${ODD}/${ODD}.html`)).toMatch(/<h1>R&amp;D &lt;b&gt; .*&amp;amp; \]\]&gt; é<\/h1>/);
    expect(site.read("public/links.html")).toContain(
      '<a href="https://example.org/far.png" rel="noopener noreferrer">',
    );
    expect(site.files()).not.toContain("tide-tables.org~");
    expect(existsSync(site.path("ran"))).toBe(false);
    expect(await site.output("identify", "-format", "%m %wx%h %k", "public/50% #1.png")).toBe("PNG 600x800 16");
    expect(await site.build()).toEqual([]);
  });

  test("rebuilds only what changed", async () => {
    const site = copyOf(sample.cwd);
    site.edit("src/walks/ridge at dusk.org", "Late in", "Early in");
    rmSync(site.path("public/style.css"));
    expect(await site.build()).toEqual(["built public/walks/ridge at dusk.html", "built public/style.css"]);
    site.edit("src/walks/ridge at dusk.org", "The ridge", "A ridge");
    expect(await site.build()).toEqual(["built public/walks/ridge at dusk.html", ...FROM_POSTS]);
  });

  test.each(["header", "footer"])("a new %s reaches every page, and nothing else is built", async (part) => {
    const site = copyOf(sample.cwd);
    site.edit(`theme/${part}.html`, `</${part}>`, `Moved!</${part}>`);
    const pages = site.files().filter((name) => name.endsWith(".html"));
    expect((await site.build()).sort()).toEqual(pages.map((page) => `built public/${page}`));
    for (const page of pages) expect(site.read(`public/${page}`)).toContain("Moved!");
  });

  test("withdraws removed sources and new drafts, down to an empty blog", async () => {
    const site = copyOf(sample.cwd);
    rmSync(site.path("src/walks"), { recursive: true });
    site.edit("src/pipes & redirects.org", "#+date", "#+DRAFT: t\n#+date");
    await site.build();
    expect(site.files()).toEqual(["about.html", "feed.xml", "index.html", "style.css", "what's in a name.html"]);
    expect(site.read("public/index.html") + site.read("public/feed.xml")).not.toMatch(/ridge|redirects/);
    rmSync(site.path("src"), { recursive: true });
    await site.build();
    expect(site.files()).toEqual(["feed.xml", "index.html", "style.css"]);
    expect(await site.feed("count(//item)")).toBe("0");
  });

  test.each([
    ["src/walks/day's end.png", "not a picture", `"public/walks/day's end.png" is unfinished`],
    ["src/about.org", "#+date: 2025-02-30\n", 'src/about.org: expected a date such as 2025-03-09, got "2025-02-30"'],
    ["src/about.html", "<p>", 'it would write "public/about.html", as item 1 ("src/about.org") does'],
  ])("a bad %s fails every run, and no wrong file is published", async (name, text, message) => {
    const site = copyOf(sample.cwd);
    site.write(name, text);
    for (const _ of ["first", "second"]) {
      expect(await site.attempt("./build.sh")).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
    }
    for (const file of site.files().filter((file) => /\.(?:html|png|xml)$/.test(file)))
      expect(site.read(`public/${file}`), file).toBe(sample.read(`public/${file}`));
  });
});
