// One script for every event, from the scripts that the samples ran.
import type { Sample } from "../replay/samples.ts";
import { hasSymbol, replaceSymbols } from "../replay/symbols.ts";
import { type Generalizing, templateFor } from "./values.ts";

export interface GeneralScript {
  prepare: string;
  /** The templates of the variables that it reads. */
  env: Record<string, string>;
  /** The names of the repository's secrets that it reads. */
  secrets: string[];
  /** The words that were left out. */
  gaps: string[];
}

type Words = [Sample, string[]];

const SEPARATOR = /([\s"'\\=;()]+)/;
const STEPS_VARIABLE = "PREPARE_STEPS";

/** The run's own token may write, so a prepare never gets it. */
const isPassedSecret = (kind: string, name: string) => kind === "secrets" && !/^github_token$/i.test(name);

const withoutSecrets = (text: string) =>
  replaceSymbols(text, (kind, name) => (isPassedSecret(kind, name) ? "" : undefined));

/** It holds the run's token. */
export const cannotBePassed = (value: string): boolean =>
  hasSymbol(replaceSymbols(value, (kind, name) => (kind !== "secrets" || isPassedSecret(kind, name) ? "" : undefined)));

function isInSingleQuotes(before: string): boolean {
  const line = before.slice(before.lastIndexOf("\n") + 1);
  return line.replace(/\\.|"(?:\\.|[^"\\])*("|$)|'[^']*'/g, "").includes("'");
}

const referenceAfter = (before: string, name: string) => (isInSingleQuotes(before) ? `'"\${${name}}"'` : `\${${name}}`);

class ScriptWriter {
  readonly env: Record<string, string> = {};
  readonly secrets = new Set<string>();
  readonly gaps: string[] = [];

  constructor(private readonly generalizing: Generalizing) {}

  private variableFor(template: string): string {
    const names = Object.keys(this.env);
    const placeholder = /^\{\{(\w+)\}\}$/.exec(template)?.[1];
    const name =
      names.find((each) => this.env[each] === template) ?? `PREPARE_${placeholder?.toUpperCase() ?? names.length + 1}`;
    this.env[name] = template;
    return name;
  }

  private withSecrets(word: string, before: string): string {
    return replaceSymbols(word, (_, name) => {
      this.secrets.add(name);
      return referenceAfter(before, name);
    });
  }

  private wordFor(word: string, observed: Map<Sample, string | undefined>, before: string): string {
    const { templates } = this.generalizing;
    const isSameInAll = new Set(observed.values()).size === 1;
    if (isSameInAll && templates.isGeneral(withoutSecrets(word))) return this.withSecrets(word, before);
    const template = templateFor(observed, this.generalizing);
    if (template !== undefined) return referenceAfter(before, this.variableFor(template));
    this.gaps.push(word);
    return templates.isGeneral(word) ? word : "";
  }

  /** Lays scripts of one length side by side. Each word that is not the same text in all becomes a variable. */
  scriptFor(alike: Words[]): string {
    const model = alike[0]?.[1] ?? [];
    let script = "";
    for (const [at, word] of model.entries()) {
      const observed = new Map(alike.map(([sample, words]) => [sample, words[at]]));
      script += this.wordFor(word, observed, script);
    }
    return script;
  }

  /** For events that ran different steps. */
  choiceAmong(groups: Words[][]): string {
    const labelOf = (at: number) => `steps-${at + 1}`;
    const cases = groups.map((alike, at) => `${labelOf(at)})\n${this.scriptFor(alike) || ":"}\n;;`);
    const labels = new Map(groups.flatMap((alike, at) => alike.map(([sample]) => [sample, labelOf(at)] as const)));
    this.env[STEPS_VARIABLE] = templateFor(labels, this.generalizing) ?? labelOf(0);
    return [`case "$${STEPS_VARIABLE}" in`, ...cases, "esac"].join("\n");
  }
}

export function oneScriptFor(scripts: Map<Sample, string>, generalizing: Generalizing): GeneralScript {
  const split = [...scripts].map(([sample, script]): Words => [sample, script.split(SEPARATOR)]);
  const groups = [...Map.groupBy(split, ([, words]) => words.length).values()];
  const writer = new ScriptWriter(generalizing);
  const prepare = groups.length > 1 ? writer.choiceAmong(groups) : writer.scriptFor(split);
  return { prepare, env: writer.env, secrets: [...writer.secrets], gaps: writer.gaps };
}
