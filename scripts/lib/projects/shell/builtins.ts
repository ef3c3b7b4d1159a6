// The shell's own commands, and the small programs that act on its state.
import { splitPair } from "../../core/messages/words.ts";
import { shortArgumentsOf } from "./arguments.ts";
import { testWords } from "./conditions.ts";
import { FILTERS } from "./filters.ts";
import { answered, asLines, linesOf, type Outcome, printed } from "./outcome.ts";
import { printf, unescaped } from "./printf.ts";
import { Jump, type State } from "./state.ts";
import { firstUnknown, isKnown, unknown } from "./unknown.ts";

type Builtin = (words: string[], state: State) => Outcome;

const nothing: Builtin = () => printed();

const echo: Builtin = (words) => {
  const start = words.findIndex((word) => !/^-[neE]+$/.test(word));
  const flags = words.slice(0, start < 0 ? undefined : start).join("");
  const text = start < 0 ? "" : words.slice(start).join(" ");
  return printed((flags.includes("e") ? unescaped(text) : text) + (flags.includes("n") ? "" : "\n"));
};

const print: Builtin = (words, state) => {
  const name = words[0] === "-v" ? words[1] : undefined;
  const [format = "", ...values] = words.slice(name ? 2 : 0).filter((word, at) => at > 0 || word !== "--");
  state.budget.spend((format.length * values.length) / 256);
  const text = printf(format, values).join("");
  if (name) state.assign(name, [text]);
  return printed(name ? "" : text);
};

const cd: Builtin = (words, state) => {
  const typed = words.at(-1) ?? "/";
  const target = typed === "-" ? (state.variables.get("OLDPWD") ?? ".") : typed;
  state.variables.set("OLDPWD", [state.folder]);
  state.folder = state.budget.bounded(state.resolve(target));
  state.variables.set("PWD", [state.folder]);
  return printed();
};

const set: Builtin = (words, state) => {
  if (words[0] === "--") state.variables.positional = [state.variables.get("0") ?? "", ...words.slice(1)];
  else if (words.some((word) => /^(-\w*a\w*|allexport)$/.test(word))) state.exportsAll = !words.includes("+o");
  return printed();
};

const read: Builtin = (words, state) => {
  const { positional, values } = shortArgumentsOf(words, "adpn");
  const [line = "", ...rest] = linesOf(state.input);
  const hasLine = state.input !== "";
  state.input = asLines(rest);
  const separators = state.variables.get("IFS") ?? " \t";
  const separator = new RegExp(`[${RegExp.escape(separators)}]${/^\s+$/.test(separators) ? "+" : ""}`);
  const fields = (separators.includes(" ") ? line.trim() : line).split(separator);
  for (const name of values("-a")) state.assign(name, fields);
  for (const [at, name] of positional.entries()) {
    const field = at === positional.length - 1 ? fields.slice(at).join(separators[0]) : fields[at];
    state.assign(name, [field || (firstUnknown(line) ?? "")]);
  }
  return answered(hasLine);
};

const mapfile: Builtin = (words, state) => {
  state.assign(words.at(-1) ?? "MAPFILE", linesOf(state.input));
  return printed();
};

/** Where NAME=value is quoted or made by an expansion, and so no assignment to the parser. */
export function declare(word: string, state: State): string {
  const [name, value] = splitPair(word);
  if (!isKnown(name)) state.variables.mayHaveOthers = true;
  else if (value !== undefined) state.assign(name, [value]);
  return name;
}

function jump(kind: Jump["kind"]): Builtin {
  return ([code = "0"], state) => {
    // A guard that may stop the script is taken to let it go on.
    if (state.doubt) return printed();
    throw new Jump(kind, /^(exit|return)$/.test(kind) && code !== "0" && isKnown(code));
  };
}

const tee: Builtin = (words, state) => {
  const { positional, has } = shortArgumentsOf(words, "");
  for (const file of positional) state.write(file, state.input, has("-a", "--append"));
  return printed(state.input);
};

const touch: Builtin = (words, state) => {
  for (const file of words) state.write(file, "", true);
  return printed();
};

export const BUILTINS: Record<string, Builtin> = {
  ...Object.fromEntries(
    [":", "true", "shopt", "trap", "sleep", "wait", "umask", "hash"].map((name) => [name, nothing]),
  ),
  "[": (words, state) => answered(testWords(words.slice(0, -1), state)),
  break: jump("break"),
  cd,
  continue: jump("continue"),
  echo,
  exit: jump("exit"),
  false: () => answered(false),
  mapfile,
  popd: (_, state) => cd(["-"], state),
  printf: print,
  pushd: cd,
  pwd: (_, state) => printed(`${state.folder}\n`),
  read,
  readarray: mapfile,
  readlink: (words, state) => printed(`${state.resolve(words.at(-1) ?? "")}\n`),
  realpath: (words, state) => printed(`${state.resolve(words.at(-1) ?? "")}\n`),
  return: jump("return"),
  set,
  shift([amount = "1"], state) {
    state.variables.positional = state.variables.positional.toSpliced(1, Number(amount));
    return printed();
  },
  tee,
  test: (words, state) => answered(testWords(words, state)),
  touch,
  unset(names, state) {
    for (const name of names) state.variables.unset(name);
    return printed();
  },
};

/** `undefined` where the program is no filter, or is used in a way that is not followed. */
export function runFilter([name = "", ...words]: string[], state: State): Outcome | undefined {
  const filter = Object.hasOwn(FILTERS, name) ? FILTERS[name] : undefined;
  let gap = name === "cat" ? undefined : firstUnknown(...words);
  function readAll(files: string[]): string {
    const texts = files.map((file) => state.machine.disk.read(state.resolve(file)) ?? unknown(`the file ${file}`));
    const text = files.length ? texts.join("") : state.input;
    state.budget.spend(text.length / 4096);
    if (name !== "cat") gap ??= firstUnknown(text);
    return gap ? "" : text;
  }
  const output = filter?.(words, readAll, state.budget);
  if (gap && filter) return { status: name.endsWith("grep") ? "unknown" : "presumed", output: gap };
  if (output === undefined) return undefined;
  const isQuiet = name.endsWith("grep") && words.some((word) => /^-\w*q|^--quiet/.test(word));
  return { status: name.endsWith("grep") && !output ? "failed" : "passed", output: isQuiet ? "" : output };
}
