// The named tasks that a call starts: package scripts, recipes, and the environments of tox, nox and Hatch.
import { isRecord, recordAt, textAt } from "../../core/files/data.ts";
import { argumentsOf } from "../shell/arguments.ts";
import type { Language } from "../toolchains/table.ts";
import { JUSTFILE_NAMES, recipesIn } from "./justfile.ts";
import { type Purpose, purposeOfName } from "./purposes.ts";

export interface Task {
  /** By its name. */
  purpose?: Purpose;
  /** What it runs, where its file tells. */
  script?: string;
  language?: Language;
}

/** From the call's folder. */
type Read = (file: string) => string | undefined;

function parsed(parse: (text: string) => unknown, text = ""): unknown {
  try {
    return parse(text);
  } catch {
    // The run itself will say what is wrong with the file.
    return undefined;
  }
}

const named = (name: string, language?: Language, script?: string): Task => ({
  purpose: purposeOfName(name),
  language,
  script,
});

const NODE_FLAG_WITH_VALUE = /^(-[Fw]|--filter|--workspace|--loglevel|--reporter|--scope|--base|--head)$/;
const NODE_VERB = /^(run|run-script|workspaces|foreach|run-many|affected)$/;
const OWN_COMMAND =
  /^(ci|i|install|add|exec|dlx|publish|pack|version|config|audit|link|cache|store|set|dedupe|ls|list)$/;

function packageScripts([program = "", ...rest]: string[], read: Read): Task[] | undefined {
  const scripts = recordAt(parsed(JSON.parse, read("package.json")), "scripts");
  const takesValue = (flag: string) => NODE_FLAG_WITH_VALUE.test(flag) && !(program === "pnpm" && flag === "-w");
  const { positional } = argumentsOf(rest, takesValue);
  const words = positional[0] === "workspace" ? positional.slice(2) : positional;
  const names = words.filter((word) => !NODE_VERB.test(word) && word !== "--");
  if (/^(turbo|nx|lerna)$/.test(program))
    return names[0] === "publish" ? undefined : names.map((name) => named(name, "node"));
  const taskOf = (name: string) =>
    named(name, "node", [`pre${name}`, name, `post${name}`].flatMap((each) => textAt(scripts, each) ?? []).join("\n"));
  const startsSeveral = program === "bun" && rest.some((word) => /^--(parallel|sequential)$/.test(word));
  if (startsSeveral || /^(npm-run-all2?|run-[sp]|concurrently)$/.test(program)) {
    const globs = names.map((name) => new Bun.Glob(name.replace(/^(npm|pnpm|yarn)(:| run | )/, "")));
    return Object.keys(scripts)
      .filter((name) => globs.some((glob) => glob.match(name)))
      .map(taskOf);
  }

  const [name, ...args] = program === "npm" && names[0] === "t" ? ["test"] : names;
  const isAskedFor = /^run/.test(words[0] ?? "");
  if (!name || (!isAskedFor && (OWN_COMMAND.test(name) || (program === "bun" && name === "test")))) return undefined;
  if (name in scripts || isAskedFor || name === "test") return [taskOf(name)];
  // It is a member's script, or a program that a dependency brings.
  return program === "npm" ? undefined : [named(name, "node", [name, ...args].join(" "))];
}

function recipes(words: string[], read: Read): Task[] {
  const all = recipesIn(JUSTFILE_NAMES.map(read).find(Boolean) ?? "");
  const asked = words.filter((word) => all.has(word));
  return (asked.length ? asked : [...all.keys()].slice(0, 1)).map((name) => {
    const { needs = [], script = "" } = all.get(name) ?? {};
    return named(name, undefined, [...needs.map((each) => `just ${each}`), script].join("\n"));
  });
}

/** An environment that is named for neither a check nor docs is one for a version of Python. */
function environment(name: string, script?: string): Task {
  const purpose = /\bdoc(s|uments?|umentation)?\b/.test(name)
    ? "prepare"
    : /^(style|format\w*|black|checks?|qa)$/.test(name)
      ? "lint"
      : purposeOfName(name);
  return { purpose: purpose ?? (script ? undefined : "test"), language: "python", script };
}

function toxCommands(name: string, read: Read): string | undefined {
  const sections = `${read("tox.ini") ?? read("setup.cfg") ?? ""}`.split(/^(?=\[)/m);
  const own = sections.find((section) => section.startsWith(`[testenv:${name}]`));
  return /^commands *=(.*(?:\r?\n[ \t].*)*)/m.exec(own ?? "")?.[1]?.replace(/\{[^{}]*\}/g, "");
}

function environments([program, ...rest]: string[], read: Read): Task[] {
  const { values, has } = argumentsOf(rest, (flag) => /^(-[es]|--sessions?)$/.test(flag));
  if (has("--notest", "--install-only")) return [{ purpose: "install", language: "python" }];
  const names = values("-e", "-s", "--session", "--sessions").flatMap((value) => value.split(","));
  return (names.length ? names : ["py"]).map((name) =>
    environment(name, program === "tox" ? toxCommands(name, read) : undefined),
  );
}

/** A script of Hatch's, PDM's or Poe's. */
function pythonScript([program, ...rest]: string[], read: Read): Task[] | undefined {
  const [typed = "", ...args] = rest.filter((word) => word !== "run" && !/^[+-]/.test(word));
  const [name = "", env = "default"] = typed.split(":").reverse();
  const tool = recordAt(parsed(Bun.TOML.parse, read("pyproject.toml")), "tool");
  const ofHatch = parsed(Bun.TOML.parse, read("hatch.toml") ?? "[") ?? tool.hatch;
  const tables: Record<string, Record<string, unknown>> = {
    hatch: recordAt(recordAt(recordAt(ofHatch, "envs"), env), "scripts"),
    pdm: recordAt(recordAt(tool, "pdm"), "scripts"),
    poe: recordAt(recordAt(tool, "poe"), "tasks"),
  };
  const found = tables[`${program}`]?.[name];
  if (found === undefined)
    return program === "hatch" && rest[0] === "run" ? [named(typed, "python", [name, ...args].join(" "))] : undefined;
  const lines = [
    isRecord(found) ? (found.cmd ?? found.shell ?? found.composite ?? found.sequence ?? []) : found,
  ].flat();
  return [named(typed, "python", lines.join("\n").replace(/\{[^{}]*\}/g, ""))];
}

/** `undefined` for a call that starts no named task. */
export function tasksOf(words: string[], read: Read): Task[] | undefined {
  const [program = "", first = ""] = words;
  if (/^--?(version|v)$/.test(first) && words.length === 2) return undefined;
  if (/^(npm|pnpm|yarn|bun|turbo|nx|lerna|npm-run-all2?|run-[sp]|concurrently)$/.test(program))
    return packageScripts(words, read);
  if (program === "just") return recipes(words.slice(1), read);
  if (/^(tox|nox)$/.test(program)) return environments(words, read);
  if (/^(hatch|pdm|poe)$/.test(program)) return pythonScript(words, read);
  if (
    !/^(make|task|mage|invoke|inv|rake|mise|composer|grunt|gulp)$/.test(program) &&
    !(program === "cargo" && /^(make|xtask)$/.test(first))
  )
    return undefined;
  const goals = argumentsOf(words.slice(1), (flag) => /^-[Cf]$/.test(flag)).positional.filter(
    (word) => !word.includes("="),
  );
  return program === "composer" && /^(update|require|validate)$/.test(first)
    ? undefined
    : goals.map((goal) => named(goal));
}
