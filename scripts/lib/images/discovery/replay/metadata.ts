// docker/metadata-action, by the same rules that the images file has.
import { UsageError } from "../../../core/messages/errors.ts";
import { TEMP } from "../../../projects/shell/disk.ts";
import { firstUnknown, isKnown, unknown } from "../../../projects/shell/unknown.ts";
import { EXPRESSION, filledText } from "../../../projects/workflows/expressions.ts";
import type { ActionResult, Step } from "../../../projects/workflows/followers.ts";
import { withExpressions } from "../../specs/expressions.ts";
import type { Trigger } from "../../specs/trigger.ts";
import { linesIn, readFlavor, readNames, readRules, USUAL_RULES } from "../../tags/rule-lines.ts";
import { applyRules } from "../../tags/rules.ts";
import { pairsOf } from "../statement.ts";
import { digestOf, type Engine } from "./engine.ts";
import { symbolFor } from "./symbols.ts";

/** Whether the images file would work the expression out as the workflow does, and it depends on the event. */
function isPortable(expression: string, trigger: Trigger): boolean {
  try {
    withExpressions(expression, trigger, "rule");
    return (
      /github\.(ref|event_name|event\.(?!repository\.name)|sha|head_ref|base_ref|run_)/.test(expression) &&
      !/\b(env|matrix|steps|needs|secrets|vars|(?<!event\.)inputs)\./.test(expression)
    );
  } catch (error) {
    if (error instanceof UsageError) return false;
    throw error;
  }
}

function portableLines(step: Step, input: string, trigger: Trigger): string[] {
  const keep = (expression: string) =>
    isPortable(expression, trigger) ? expression.replace(/\s*\n\s*/g, " ") : filledText(expression, step.contexts);
  return linesIn(`${step.typedInputs[input] ?? ""}`.replace(EXPRESSION, keep));
}

/** A date stays a symbol, so that it can be told in whatever is made from the tag. */
const withDateSymbols = (line: string) =>
  line.replace(/\{\{\s*(date|commit_date) '([^']*)'\s*\}\}/g, (_, kind, format) => symbolFor(kind, format));

function tagsFor(step: Step, trigger: Trigger): string[] {
  const typed = linesIn(step.inputs.tags ?? "");
  const lines = (typed.length ? typed : USUAL_RULES).map(withDateSymbols);
  const flavor = linesIn(step.inputs.flavor ?? "");
  const occasion = { ...trigger, shortLength: Number(step.wholeEnv.DOCKER_METADATA_SHORT_SHA_LENGTH ?? 7) };
  const gaps = [...lines, ...flavor].filter((line) => !isKnown(line) && !/enable=false/.test(line));
  const unknownTags = gaps.flatMap((line) => firstUnknown(line) ?? []);
  if (!flavor.every(isKnown)) return unknownTags;
  try {
    const { tags } = applyRules(readRules(lines.filter(isKnown)), readFlavor(flavor), occasion);
    return [...tags.map(({ name }) => name), ...unknownTags];
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    // A tag that no registry takes fails the push, as a rule that the action cannot read fails the step.
    return /no registry takes/.test(error.message) ? [] : [unknown(error.message)];
  }
}

function namesFor({ inputs }: Step): string[] {
  const namesIn = (line: string) =>
    isKnown(line) &&
    !line.includes('"') &&
    /^(name=|[^=]*(,enable=.*)?$)/.test(line) &&
    !/enable=(?!true|false)/.test(line)
      ? readNames(line)
      : [line];
  return linesIn(inputs.images ?? "")
    .flatMap(namesIn)
    .map((name) => name.toLowerCase());
}

export function metadataAction(step: Step, engine: Engine, trigger: Trigger): ActionResult {
  const tagNames = tagsFor(step, trigger);
  const names = namesFor(step);
  const tags = names.length ? names.flatMap((name) => tagNames.map((tag) => `${name}:${tag}`)) : tagNames;
  const [version = ""] = tagNames;
  const labels = linesIn(step.inputs.labels ?? "");
  const usual = {
    version,
    revision: trigger.commit,
    created: symbolFor("date", ""),
    source: `${trigger.serverUrl}/${trigger.repository}`,
    title: trigger.repository?.split("/")[1],
  };
  const usualLabels = Object.fromEntries(
    Object.entries(usual).map(([key, value]) => [`org.opencontainers.image.${key}`, value]),
  );
  engine.rules.push({ tags: portableLines(step, "tags", trigger), flavor: portableLines(step, "flavor", trigger) });

  const bakeFile = `${TEMP}/${digestOf(step.id).slice(-12)}.json`;
  const bakeTarget = { tags, labels: pairsOf(labels), args: { DOCKER_META_VERSION: version } };
  step.job.disk.written.set(
    bakeFile,
    JSON.stringify({ target: { [step.inputs["bake-target"] ?? "docker-metadata-action"]: bakeTarget } }),
  );
  const separator = step.inputs["sep-tags"] || "\n";
  const outputs: Record<string, string> = {
    version,
    tags: tags.join(separator),
    "tag-names": tagNames.join(separator),
    // The images file gives the usual labels by itself.
    labels: labels.join("\n"),
    annotations: linesIn(step.inputs.annotations ?? "").join("\n"),
    json: JSON.stringify({
      tags,
      "tag-names": tagNames,
      labels: { ...usualLabels, ...pairsOf(labels) },
      annotations: [],
    }),
    "bake-file": bakeFile,
    "bake-file-tags": bakeFile,
  };
  const variableOf = (name: string) => `DOCKER_METADATA_OUTPUT_${name.toUpperCase().replaceAll("-", "_")}`;
  return {
    outputs,
    env: Object.fromEntries(Object.entries(outputs).map(([name, value]) => [variableOf(name), value])),
  };
}
