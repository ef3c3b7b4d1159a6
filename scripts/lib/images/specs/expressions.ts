// GitHub's `${{ … }}`, which tag rules bring along from a workflow.

import { recordAt } from "../../core/files/data.ts";
import { UsageError } from "../../core/messages/errors.ts";
import type { Contexts } from "../discovery/stated/expressions.ts";
import { UNKNOWN } from "../discovery/statement.ts";
import { gitTagOf, pullNumberOf } from "../tags/occasion.ts";
import { linesIn } from "../tags/rule-lines.ts";
import type { Trigger } from "./trigger.ts";

const EXPRESSION = /\$\{\{.*?\}\}/gs;

/** What a trigger tells of the `github` context. `asText` is applied to the names that anyone can choose. */
export function contextsOf(trigger: Trigger, asText = (name: string) => name): Contexts {
  const { event = "push", repository, defaultBranch } = trigger;
  const ref = asText(trigger.ref);
  const number = Number(pullNumberOf(trigger)) || null;
  const isRelease = event === "release";
  const github = {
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
        prerelease: isRelease ? (trigger.isPrerelease ?? /\d-/.test(ref)) : null,
      },
    },
  };
  return { github, env: {}, matrix: { [UNKNOWN]: true }, inputs: {} };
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

export function withExpressions(text: string, trigger: Trigger, kind: keyof typeof SYNTAX): string {
  if (!text.includes("${{")) return text;
  const { filled }: typeof import("../discovery/stated/expressions.ts") = require("../discovery/stated/expressions.ts");
  const asText = (name: string) => name.replace(SYNTAX[kind], "-");
  const usual = contextsOf(trigger, asText);
  const inputs = inputsIn(text, trigger, asText);
  // As placeholders, they are known for stamps.
  const stamps = { sha: "{{commit}}", run_number: "{{run_number}}", run_id: "{{run_id}}" };
  const event = { ...recordAt(usual.github, "event"), inputs: inputs.ofEvent };
  const contexts = { ...usual, github: { ...usual.github, ...stamps, event }, inputs: inputs.ofContext };
  return text.replace(EXPRESSION, (expression) => {
    const value = `${filled(expression, contexts) ?? ""}`;
    if (!value.includes(UNKNOWN)) return value;
    const known = "the event, the ref, the commit and the repository in the github context, and a manual run's inputs";
    throw new UsageError(`${expression} cannot be worked out. The images file knows only ${known}.`);
  });
}

/** The lines of `names`, `tags` or `flavor`, without blank ones and comments. */
export function ruleLinesOf(value: string | string[], trigger: Trigger): string[] {
  return linesIn(linesIn(value).map((line) => withExpressions(line, trigger, "rule")));
}
