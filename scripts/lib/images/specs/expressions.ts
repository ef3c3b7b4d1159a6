// GitHub's `${{ … }}`, which tag rules bring along from a workflow.

import { UsageError } from "../../core/messages/errors.ts";
import { splitPair } from "../../core/messages/words.ts";
import { isKnown } from "../../projects/shell/unknown.ts";
import type { Contexts } from "../../projects/workflows/expressions.ts";
import { gitTagOf, pullNumberOf } from "../tags/occasion.ts";
import { linesIn } from "../tags/rule-lines.ts";
import { isPrerelease, type Trigger } from "./trigger.ts";

/** Loaded only for a file that has an expression. */
const expressions = (): typeof import("../../projects/workflows/expressions.ts") =>
  require("../../projects/workflows/expressions.ts");

/** What a trigger tells of the `github` context. `asText` is applied to the names that anyone can choose. */
function githubOf(trigger: Trigger, asText: (name: string) => string) {
  const { event = "push", repository, defaultBranch } = trigger;
  const ref = asText(trigger.ref);
  const number = Number(pullNumberOf(trigger)) || null;
  const isRelease = event === "release";
  return {
    event_name: event,
    ref,
    ref_name: ref.replace(/^refs\/\w+\//, ""),
    ref_type: gitTagOf(trigger) ? "tag" : "branch",
    base_ref: number ? asText(trigger.baseBranch ?? "") : "",
    head_ref: number ? asText(trigger.headBranch ?? "") : "",
    sha: trigger.commit,
    server_url: trigger.serverUrl,
    repository,
    repository_owner: repository?.split("/")[0],
    event: {
      number,
      repository: { default_branch: defaultBranch, name: repository?.split("/")[1] },
      pull_request: { number, head: { sha: trigger.headCommit ?? null } },
      release: {
        tag_name: isRelease ? gitTagOf({ ref }) : null,
        prerelease: isRelease ? isPrerelease(trigger) : null,
      },
    },
  };
}

export function contextsOf(trigger: Trigger): Contexts {
  return { github: expressions().partlyKnown(githubOf(trigger, String), "github") };
}

/** A branch's name stays text: it opens no placeholder, and in a rule, which is a line of CSV, no field. */
const SYNTAX = { value: /[{}]/g, rule: /[{},"]/g };

/** The inputs of a manual run that the text asks for. In any other run they are empty. */
function inputsIn(text: string, { inputs = {} }: Trigger, asText: (name: string) => string) {
  const names = text.match(/(?<=\binputs\.)[\w-]+/g) ?? [];
  const asTyped = names.map((name) => [name, inputs[name] == null ? null : asText(`${inputs[name]}`)] as const);
  // The event has a switch as text, and the inputs context as a switch.
  const typed = asTyped.map(([name, value]) => [name, /^(true|false)$/.test(`${value}`) ? value === "true" : value]);
  return { ofEvent: Object.fromEntries(asTyped), ofContext: Object.fromEntries(typed) };
}

/** It can be part of a name or of a tag. */
export const standInFor = (variable: string): string => `vars.${variable.toLowerCase()}`;

/** Only those who administer the repository set these, so they may hold a list. */
function variablesIn(text: string, { variables }: Trigger): Record<string, string> {
  const valueFor = (name: string) => {
    if (!variables) return standInFor(name);
    const value = Object.entries(variables).find(([given]) => given.toLowerCase() === name.toLowerCase())?.[1];
    if (value === undefined)
      throw new UsageError(`vars.${name} is not given. Add the line ${name}=… to the input variables.`);
    return value.replaceAll("{{", "\\{{");
  };
  const asked =
    text
      .match(expressions().EXPRESSION)
      ?.join()
      .replace(/'[^']*'/g, "") ?? "";
  return Object.fromEntries((asked.match(/(?<=\bvars\.)\w+/g) ?? []).map((name) => [name, valueFor(name)]));
}

function contextsFor(text: string, trigger: Trigger, kind: keyof typeof SYNTAX): Contexts {
  const asText = (name: string) => name.replace(SYNTAX[kind], "-");
  const usual = githubOf(trigger, asText);
  const inputs = inputsIn(text, trigger, asText);
  // As placeholders, they are known for stamps.
  const stamps = { sha: "{{commit}}", run_number: "{{run_number}}", run_id: "{{run_id}}" };
  const github = { ...usual, ...stamps, event: { ...usual.event, inputs: inputs.ofEvent } };
  return {
    github: expressions().partlyKnown(github, "github"),
    inputs: inputs.ofContext,
    vars: variablesIn(text, trigger),
  };
}

export function withExpressions(text: string, trigger: Trigger, kind: keyof typeof SYNTAX): string {
  if (!text.includes("${{")) return text;
  const { EXPRESSION, filledText } = expressions();
  const contexts = contextsFor(text, trigger, kind);
  return text.replace(EXPRESSION, (expression) => {
    const value = filledText(expression, contexts);
    if (isKnown(value)) return value;
    const known =
      "the event, the ref, the commit and the repository in the github context, a manual run's inputs and vars";
    throw new UsageError(`${expression} cannot be worked out. The images file knows only ${known}.`);
  });
}

/** Whether the value of a NAME=value line is one expression that ends in `|| null`, and comes to that. */
export function isLeftOut(line: string, trigger: Trigger): boolean {
  const [, value = ""] = splitPair(line);
  if (!/\|\|\s*null\s*\}\}$/.test(value)) return false;
  return expressions().filled(value, contextsFor(value, trigger, "value")) === null;
}

/** The lines of `names`, `tags` or `flavor`, without blank ones and comments. */
export function ruleLinesOf(value: string | string[], trigger: Trigger): string[] {
  return linesIn(linesIn(value).map((line) => withExpressions(line, trigger, "rule")));
}
