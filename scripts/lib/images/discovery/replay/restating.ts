// Puts a variable in the place of each unknown value that a step hands, as it is, to a tag or an argument.
import { isRecord, recordAt, textAt } from "../../../core/files/data.ts";
import { isKnown, knownPartOf } from "../../../projects/shell/unknown.ts";
import { type Contexts, EXPRESSION, expression, filledText } from "../../../projects/workflows/expressions.ts";
import { symbolFor } from "./symbols.ts";

type NameFor = (source: string) => string | undefined;

const BUILDS_OR_TAGS = /^\s*(docker|podman|buildah) (buildx )?(build|bud|tag|push|imagetools|manifest)\b[^|`(]*$/;
/** Such a rule reads the value's parts, which a variable does not have here. */
const PARSES = /type=(semver|pep440|match)/;

function withVariables(
  line: string,
  isPlace: (before: string) => boolean,
  contexts: Contexts,
  nameFor: NameFor,
): string {
  return line.replace(EXPRESSION, (whole, source, at) => {
    const value = filledText(whole, contexts);
    const isOneWord = !/[\s,:/]/.test(knownPartOf(value));
    const before = line.slice(0, at).replace(EXPRESSION, "x");
    const name = !isKnown(value) && isOneWord && isPlace(before) ? nameFor(source.trim()) : undefined;
    return name ? symbolFor("vars", name) : whole;
  });
}

const isInTagOrValue = (before: string) => /[:=][^\s,]*$/.test(before);

function restatedScript(typed: unknown, contexts: Contexts, nameFor: NameFor): string {
  const script = textAt(typed, "run") ?? "";
  const asExpression = (whole: string, name: string) => {
    const stated = textAt(recordAt(typed, "env"), name) ?? expression(`env.${name}`);
    const isFromStep = !script.includes(`${name}=`) && !isKnown(textAt(contexts.env, name) ?? "");
    return isFromStep ? stated : whole;
  };
  const restated = (line: string) => {
    if (!BUILDS_OR_TAGS.test(line.replace(EXPRESSION, "x"))) return line;
    const spelled = line.replace(/\$(\w+)|\$\{(\w+)\}/g, (whole, plain, braced) =>
      asExpression(whole, plain ?? braced),
    );
    const result = withVariables(spelled, isInTagOrValue, contexts, nameFor);
    return result === spelled ? line : result;
  };
  return script
    .split(/(?<!\\)\n/)
    .map(restated)
    .join("\n");
}

export function restatedStep(typed: unknown, contexts: Contexts, nameFor: NameFor): unknown {
  if (!isRecord(typed)) return typed;
  if (typed.run) return { ...typed, run: restatedScript(typed, contexts, nameFor) };
  const isMetadata = /metadata-action@/.test(`${typed.uses}`);
  if (!isMetadata && !/(build-push-action|buildah-build)@/.test(`${typed.uses}`)) return typed;
  const isPlace = isMetadata ? (before: string) => !/enable=[^,]*$/.test(before) : isInTagOrValue;
  const restated = (line: string) => (PARSES.test(line) ? line : withVariables(line, isPlace, contexts, nameFor));
  const inputs = { ...recordAt(typed, "with") };
  for (const name of ["tags", "build-args", "labels"]) {
    const text = inputs[name];
    if (typeof text === "string") inputs[name] = text.split("\n").map(restated).join("\n");
  }
  return { ...typed, with: inputs };
}
