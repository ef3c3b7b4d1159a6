import { expect, test } from "bun:test";
import { readDockerfile } from "../../scripts/lib/images/dockerfile/instructions.ts";
import { needsOf } from "../../scripts/lib/images/dockerfile/needs.ts";
import { cleanPath } from "../../scripts/lib/images/dockerfile/patterns.ts";
import { unlessUnresolved } from "../../scripts/lib/images/dockerfile/unresolved.ts";
import { seeded } from "../support/random.ts";

const COUNT = 20_000;
const braced = (text) => `$\u007b${text}}`;

/** Openers of here-documents, and what only looks like one, with the line that would end each. */
const OPENERS = [
  ...["<<EOF", "<< EOF", "<<\tEOF", "<<-EOF", "<<- EOF", "<<'EOF'", '<<"EOF"', '<< "EOF"', '<<E"O"F', "<<\\EOF"],
  ...["0<<EOF", "3<<-'EOF'", "<<<EOF", "x<<EOF", '"<<EOF"', "'a <<EOF b'", "\\<<EOF", "<< -EOF", "<<EOF'", "< <EOF"],
]
  .map((opener) => [opener, "EOF"])
  .concat([
    ["<<END.TXT", "END.TXT"],
    ["<<'A B'", "A B"],
    ["<<EOF;", "EOF;"],
    ["<<EOF>out", "EOF>out"],
    ["<<1", "1"],
    ["$((1 << 2))", "2))"],
  ]);
const BODY = ["from os import path", "FROM scratch", "COPY hidden /", "", "# note", "text \\", "\tEOF", " EOF", "EOF "];
const VALUES = ["a", "a.b.c", "dir/sub/x", '"two words"', "'$A'", "$A", `${braced("B")}-x`, '""'];
const OPERATIONS = ["", ":-d", "-d", ":+p", "+p", ":?", "?m", "%.*", "%%.*", "#*/", "##*/", "/a/z", "//./_", ":-$B"];

function generate(random) {
  const { pick, chance, list, below } = random;
  const mark = chance(0.15) ? "`" : "\\";
  const anyCase = (word) => (chance(0.2) ? word.toLowerCase() : word);
  const gap = () => (chance(0.85) ? " " : pick(["\t", ` ${mark}\n`, ` ${mark} \n  # note\n\n `, `${mark}\n `]));
  const line = (keyword, ...words) => [anyCase(keyword), ...words.flat()].join(gap());
  const variable = () => (chance(0.3) ? `$${pick(["A", "B"])}` : braced(pick(["A", "B"]) + pick(OPERATIONS)));
  const file = () => `f${below(50)}`;
  const path = () =>
    pick([file, file, () => `./d/../${file()}`, () => `"${file()}"`, () => `x/${variable()}`, () => `a${mark}b`])();
  function withBody(keyword, before, after) {
    const openers = [pick(OPENERS), ...(chance(0.2) ? [pick(OPENERS)] : [])];
    const bodies = openers.flatMap(([, end]) => [...list(3, () => pick(BODY)), ...(chance(0.8) ? [end] : [])]);
    const words = openers.map(([opener]) => opener);
    return [line(keyword, before, words, after), ...bodies].join("\n");
  }
  const mount = (stages) =>
    [
      ...(chance(0.7) ? [`${pick(["type", "TYPE"])}=${pick(["bind", "BIND", "Bind", "cache"])}`] : []),
      ...(chance(0.8) ? [`${pick(["source", "src", "SOURCE"])}=${pick([file, () => `m/${variable()}`])()}`] : []),
      ...(stages.length && chance(0.2) ? [`from=${pick(stages)}`] : []),
      "target=/t",
    ].join();
  const makers = [
    () => line(pick(["COPY", "ADD"]), chance(0.2) ? ["--chown=1:1", "--link"] : [], path(), list(1, path), "/to/"),
    () => line("COPY", JSON.stringify([`${file()} ${pick(["x", variable()])}`, "/to/"])),
    (stages) => line("COPY", stages.length ? `--from=${pick(stages)}` : [], path(), "/to/"),
    (stages) => line("RUN", `--mount=${mount(stages)}`, "true"),
    () => withBody("RUN", pick([[], ["python"], ["cat"]]), pick([[], ["> out"], [`&& echo ${variable()}`]])),
    () => withBody("COPY", list(1, path), "/to/"),
    () => withBody(pick(["CMD", "LABEL a=b", "ONBUILD RUN"]), [], []),
    () => line("RUN", JSON.stringify(["cat", "<<EOF"])),
    () =>
      line(
        pick(["ARG", "ENV"]),
        `${pick(["A", "B"])}=${pick(VALUES)}`,
        list(1, () => `B=${pick(VALUES)}`),
      ),
    () => line("ARG", pick(["A", "B"])),
    () => line("ENV", "A", pick(VALUES)),
    () => pick(["", "# COPY note /", "  # escape=`"]),
  ];

  const lines = [...(mark === "`" ? ["# escape=`"] : []), ...list(1, () => `ARG A=${pick(VALUES)}`)];
  const stages = [];
  for (let left = 1 + below(3); left; left--) {
    const name = `s${stages.length}`;
    lines.push(line("FROM", chance(0.5) ? "scratch" : pick(["scratch", ...stages]), anyCase("AS"), name));
    lines.push(...list(4, () => pick(makers)(stages)));
    stages.push(name);
  }
  return lines.join("\n").replaceAll("\n", chance(0.1) ? "\r\n" : "\n");
}

function ourReading(text) {
  const paths = needsOf(text).sources.map(({ path }) => cleanPath(path) || ".");
  return {
    instructions: readDockerfile(text).instructions.map(({ line, keyword }) => `${line} ${keyword}`),
    paths: paths.includes(".") ? ["."] : [...new Set(paths)].sort(),
  };
}

test("whatever BuildKit accepts is read as BuildKit reads it, or else widens", async () => {
  const texts = Array.from({ length: COUNT }, (_, seed) => generate(seeded(seed)));
  const theirs = await Bun.spawn(["buildkit-reading"], { stdin: Buffer.from(JSON.stringify(texts)) }).stdout.json();
  const accepted = texts.map((text, at) => ({ text, ...theirs[at] })).filter(({ error }) => !error);
  const read = accepted.flatMap((their) => unlessUnresolved(() => ({ their, our: ourReading(their.text) })) ?? []);

  const isMissed = (path, { paths }) => !paths.includes(path) && !paths.includes(".");
  const wrong = read.filter(
    ({ their, our }) =>
      `${their.instructions}` !== `${our.instructions}` || their.paths.some((path) => isMissed(path, our)),
  );
  expect(wrong.toSorted((a, b) => a.their.text.length - b.their.text.length).slice(0, 3)).toEqual([]);

  // A reader that always widened, or a generator of nonsense, would pass the above.
  const exact = read.filter(({ their, our }) => `${their.paths}` === `${our.paths}`);
  console.error(
    `BuildKit accepts ${accepted.length} of ${COUNT}; ${read.length} are resolved, ${exact.length} exactly.`,
  );
  expect(accepted.length).toBeGreaterThan(COUNT * 0.4);
  expect(exact.length).toBeGreaterThan(accepted.length * 0.85);
});
