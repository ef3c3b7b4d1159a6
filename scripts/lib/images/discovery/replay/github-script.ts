// actions/github-script, where all that it does is to return a value of the event, cut to shape. Nothing is run.
import { isKnown } from "../../../projects/shell/unknown.ts";
import { evaluate } from "../../../projects/workflows/expressions.ts";
import type { Step } from "../../../projects/workflows/followers.ts";
import type { Action } from "./build-actions.ts";

const TEXT = /'[^'\\]*'|"[^"\\]*"/.source;
/** Without repetition, so that no pattern can take long, and with only the usual ranges, so that none is faulty. */
const PATTERN = /\/(?:[\w^$.-]|\\[/.dwW]|\[\^?(?:a-z|A-Z|0-9|[\w./])+-?\])+\/g?/.source;
const ARGUMENT = `${TEXT}|${PATTERN}|-?\\d+`;
const METHOD_CALL = `\\.(\\w+)\\(\\s*(?:(${ARGUMENT})\\s*(?:,\\s*(${ARGUMENT})\\s*)?)?\\)`;
const RETURN = new RegExp(`^\\s*return\\s+(${TEXT}|[\\w.]+?)((?:${METHOD_CALL})*)\\s*;?\\s*$`);

/** Each replacement can multiply a text's length. */
const LONGEST_TEXT = 500;

const CONTEXT_PATHS: [inScript: RegExp, inWorkflow: string][] = [
  [/^context\.payload\./, "github.event."],
  [/^context\.repo\.owner$/, "github.repository_owner"],
  [/^context\.repo\.repo$/, "github.event.repository.name"],
  [/^context\.(ref|sha)$/, "github.$1"],
];

function startingValue(source: string, { contexts, wholeEnv }: Step): unknown {
  if (/^['"]/.test(source)) return source.slice(1, -1);
  if (source.startsWith("process.env.")) return wholeEnv[source.slice("process.env.".length)];
  const [inScript, inWorkflow = ""] = CONTEXT_PATHS.find(([pattern]) => pattern.test(source)) ?? [];
  return inScript && evaluate(source.replace(inScript, inWorkflow), contexts);
}

function searchOf(typed: string, isGlobal: boolean): RegExp {
  const end = typed.lastIndexOf("/");
  if (typed.startsWith("/")) return new RegExp(typed.slice(1, end), typed.slice(end + 1));
  return new RegExp(RegExp.escape(typed.slice(1, -1)), isGlobal ? "g" : "");
}

const canBeCut = (value: unknown): value is string =>
  typeof value === "string" && isKnown(value) && value.length <= LONGEST_TEXT;

function afterCall(text: string, [, method, first = "", second]: RegExpMatchArray): string | undefined {
  const end = second === undefined ? undefined : Number(second);
  if (method === "toLowerCase") return text.toLowerCase();
  if (method === "trim") return text.trim();
  if (method === "slice") return text.slice(Number(first), end);
  if (method === "substring") return text.substring(Number(first), end);
  if (!/^replace(All)?$/.test(method ?? "") || second === undefined) return undefined;
  return text.replace(searchOf(first, method === "replaceAll"), second.slice(1, -1));
}

export const githubScript: Action = (step) => {
  const { script = "" } = step.inputs;
  const [, source, calls = ""] = (script.length <= LONGEST_TEXT && RETURN.exec(script)) || [];
  let value = source && startingValue(source, step);
  for (const call of calls.matchAll(new RegExp(METHOD_CALL, "g")))
    value = canBeCut(value) ? afterCall(value, call) : undefined;
  if (!source || typeof value !== "string") return undefined;
  return { outputs: { result: step.inputs["result-encoding"] === "string" ? value : JSON.stringify(value) } };
};
