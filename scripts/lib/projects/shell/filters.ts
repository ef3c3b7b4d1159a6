// The programs that only turn text into text.
import { posix } from "node:path";
import { shortArgumentsOf } from "./arguments.ts";
import { awk } from "./awk.ts";
import { jq } from "./jq.ts";
import { asLines, type Budget, linesOf } from "./outcome.ts";
import { regularExpression, withoutClasses } from "./patterns.ts";
import { unescaped } from "./printf.ts";
import { sed } from "./sed.ts";

/** `read` gives the text of the named files, or else the input. `undefined` for a use that is not followed. */
type Filter = (words: string[], read: (files: string[]) => string, budget: Budget) => string | undefined;

function charactersOf(set: string): string[] {
  const range = (_: string, first: string, last: string) => {
    const start = first.charCodeAt(0);
    return String.fromCharCode(...Array.from({ length: last.charCodeAt(0) - start + 1 }, (_, at) => start + at));
  };
  return [...withoutClasses(unescaped(set)).replace(/([ -~])-([ -~])/g, range)];
}

const tr: Filter = (words, read) => {
  const { positional, has } = shortArgumentsOf(words, "");
  const [from = [], to = []] = positional.map(charactersOf);
  const translate = (character: string) => {
    const at = from.indexOf(character);
    if (at < 0 !== has("-c")) return character;
    return has("-d") ? "" : (to[at] ?? to.at(-1) ?? character);
  };
  const translated = [...read([])].map(translate).join("");
  const squeezed = to.length ? to : from;
  return has("-s") ? translated.replace(/(.)\1+/gs, (run, one) => (squeezed.includes(one) ? one : run)) : translated;
};

const cut: Filter = (words, read) => {
  const long: Record<string, string> = { "--delimiter": "-d", "--fields": "-f" };
  const spelled = words.flatMap((word) => word.split(/(?<=^--\w+)=/).map((part) => long[part] ?? part));
  const { positional, values, has } = shortArgumentsOf(spelled, "dfcb");
  const ranges = (values("-f", "-c", "-b")[0] ?? "").split(",").map((range) => range.split("-"));
  const isChosen = (_: string, at: number) =>
    ranges.some(([first, last = first]) => at + 1 >= Number(first) && at + 1 <= Number(last || Infinity));
  const separator = has("-f") ? (values("-d")[0] ?? "\t") : "";
  const lines = linesOf(read(positional)).filter((line) => line.includes(separator) || !has("-s"));
  return asLines(
    lines.map((line) => (line.includes(separator) ? line.split(separator).filter(isChosen).join(separator) : line)),
  );
};

const grep: Filter = (words, read) => {
  const { positional, values, has } = shortArgumentsOf(words, "emABC");
  const typed = has("-e") ? values("-e") : positional.splice(0, 1);
  const dialect = has("-P", "-F") ? "perl" : has("-E") ? "extended" : "basic";
  const sources = typed.map((each) => regularExpression(has("-F") ? RegExp.escape(each) : each, dialect)?.source);
  if (sources.includes(undefined) || has("-r", "-R", "-l", "-A", "-B", "-C")) return undefined;
  const edge = has("-w") ? "\\b" : "";
  const source = has("-x") ? `^(?:${sources.join("|")})$` : `${edge}(?:${sources.join("|")})${edge}`;
  const pattern = new RegExp(source, has("-i") ? "gi" : "g");
  const chosen = [...linesOf(read(positional)).entries()]
    .filter(([, line]) => line.search(pattern) >= 0 !== has("-v"))
    .slice(0, Number(values("-m")[0] ?? Infinity));
  if (has("-c")) return `${chosen.length}\n`;
  const printed = ([at, line]: [number, string]) =>
    (has("-o") ? (line.match(pattern) ?? []) : [line]).map((text) => (has("-n") ? `${at + 1}:${text}` : text));
  return asLines(chosen.flatMap(printed));
};

function end(which: "head" | "tail"): Filter {
  return (words, read) => {
    const { positional, values, has } = shortArgumentsOf(
      words.map((word) => word.replace(/^-(?=\d+$)/, "-n")),
      "nc",
    );
    const typed = values("-n", "-c")[0] ?? "10";
    const bounds = which === "head" ? [0, Number(typed)] : [typed.startsWith("+") ? Number(typed) - 1 : -Number(typed)];
    const text = read(positional);
    return has("-c") ? text.slice(...bounds) : asLines(linesOf(text).slice(...bounds));
  };
}

const sort: Filter = (words, read) => {
  const { positional, has } = shortArgumentsOf(words, "kt");
  const lines = linesOf(read(positional)).sort((a, b) => a.localeCompare(b, "en", { numeric: has("-V", "-n") }));
  if (has("-r")) lines.reverse();
  return has("-k") ? undefined : asLines(has("-u") ? [...new Set(lines)] : lines);
};

const paste: Filter = (words, read) => {
  const { values, has } = shortArgumentsOf(words, "d");
  return has("-s") ? `${linesOf(read([])).join(values("-d")[0] ?? "\t")}\n` : undefined;
};

/** Only as `node -p "require('./package.json').version"`. */
const node: Filter = (words, read) => {
  const [, file, path] =
    /^(?:console\.log\()?require\(["'`](.+?)(?:\.json)?["'`]\)((?:\.\w+)+)\)?;?$/.exec(words.at(-1) ?? "") ?? [];
  return file && path ? jq(["-r", path, `${file}.json`], read, "jq") : undefined;
};

export const FILTERS: Record<string, Filter> = {
  awk,
  basename: ([path = "", suffix]) => `${posix.basename(path, suffix)}\n`,
  cat: (words, read) => read(words.filter((word) => !word.startsWith("-"))),
  cut,
  dirname: (words) => `${posix.dirname(words.at(-1) ?? "")}\n`,
  egrep: (words, read, budget) => grep(["-E", ...words], read, budget),
  grep,
  head: end("head"),
  jq: (words, read) => jq(words, read, "jq"),
  node,
  paste,
  rev: (words, read) => asLines(linesOf(read(words)).map((line) => [...line].reverse().join(""))),
  sed,
  sort,
  tail: end("tail"),
  tr,
  uniq: (words, read) => asLines(linesOf(read(words)).filter((line, at, lines) => line !== lines[at - 1])),
  wc: ([flag, ...files], read) => (flag === "-l" ? `${linesOf(read(files)).length}\n` : undefined),
  yq: (words, read) => jq(words, read, "yq"),
};
