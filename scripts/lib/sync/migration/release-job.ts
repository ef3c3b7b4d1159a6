// Whether a job around Release Please does no more than component-release.yaml, which would replace all of it.
import { listAt, recordAt, textAt } from "../../core/files/data.ts";
import { commandsOf } from "../../projects/shell/commands.ts";
import { WORKSPACE } from "../../projects/shell/disk.ts";
import { UNKNOWN } from "../../projects/shell/unknown.ts";
import { EXPRESSION } from "../../projects/workflows/expressions.ts";
import { isExpression } from "./mapping.ts";

/** All that a job which calls a workflow may have. */
const OF_A_CALL = ["name", "needs", "if", "permissions", "concurrency", "strategy"];
export const RUNNER_ONLY = ["runs-on", "timeout-minutes", "steps"];

const TEXT_FILTERS = ["awk", "cut", "grep", "head", "jq", "sed", "sort", "tail", "tr"];
const LOCAL_GIT = ["config", "describe", "fetch", "ls-remote", "remote", "rev-list", "rev-parse"];

/** With each unknown part as a digit: `v1`, `1.2`, `api/v1`. */
const FLOATING_TAG = /^(.+[/@-]v|v?)\d+(\.\d+)?$/;
const UNKNOWN_PART = new RegExp(`${UNKNOWN}[^${UNKNOWN}]*${UNKNOWN}`, "g");

const isFloating = (tag: string) => FLOATING_TAG.test(tag.replace(UNKNOWN_PART, "1"));

const operandsOf = (words: string[]) => words.filter((word, at) => !word.startsWith("-") && words[at - 1] !== "-m");

export function onlyMovesFloatingTags(step: unknown): boolean {
  const asVariable = (_: string, source: string) => `\${expression_${source.trim().replace(/\W/g, "_")}}`;
  const script = textAt(step, "run")?.replace(EXPRESSION, asVariable);
  if (!script) return false;
  const literal = (name: string) => {
    const value = textAt(recordAt(step, "env"), name);
    return isExpression(value) ? undefined : value;
  };
  const calls = commandsOf(script, WORKSPACE, literal).map(({ words }) => words);
  const taggings = calls.filter(([program, verb]) => program === "git" && verb === "tag");
  const tags = taggings.map((words) => operandsOf(words)[2] ?? "");

  function isPartOfMoving(words: string[]): boolean {
    const [program = "", verb = "", , ...refspecs] = operandsOf(words);
    if (program !== "git") return TEXT_FILTERS.includes(program);
    if (verb !== "push") return verb === "tag" || LOCAL_GIT.includes(verb);
    const pushed = refspecs.map((refspec) => refspec.replace(/^[+:]?(refs\/tags\/)?/, ""));
    return pushed.length ? pushed.every((name) => tags.includes(name)) : words.includes("--tags");
  }
  return tags.length > 0 && tags.every(isFloating) && calls.every(isPartOfMoving);
}

export function onlyReleases(job: Record<string, unknown>, releaseStep: unknown): boolean {
  const isReplaced = (step: unknown) =>
    step === releaseStep || textAt(step, "uses")?.startsWith("actions/checkout@") || onlyMovesFloatingTags(step);
  const keysFit = Object.keys(job).every((key) => OF_A_CALL.includes(key) || RUNNER_ONLY.includes(key));
  return keysFit && listAt(job, "steps").every(isReplaced);
}
