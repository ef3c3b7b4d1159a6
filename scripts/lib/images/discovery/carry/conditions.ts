// Finds the plainest condition that holds for some of the samples and not for others.
import { evaluate } from "../../../projects/workflows/expressions.ts";
import { contextsOf } from "../../specs/expressions.ts";
import { branchOf, gitTagOf, variablesOf } from "../../tags/occasion.ts";
import type { Sample } from "../replay/samples.ts";

interface Test {
  expression: string;
  /** A bit for each sample for which it holds. */
  holdsFor: bigint;
}

const PLACEHOLDERS = ["is_release", "is_stable_release", "is_default_branch", "is_pull_request", "is_not_pull_request"];

const bitsIn = (mask: bigint) => mask.toString(2).replaceAll("0", "").length;

/** What tells the sample from others, and the opposite, the most telling first. */
function expressionsFor({ trigger, refPrefix, prerelease }: Sample): string[] {
  const equals = (path: string, value: string) => [`github.${path} == '${value}'`, `github.${path} != '${value}'`];
  const calls = (call: string) => [call, `!${call}`];
  const startsWith = (kind: string) => calls(`startsWith(github.ref, 'refs/${kind}/${refPrefix}')`);
  const ofEvent = equals("event_name", trigger.event ?? "");
  if (branchOf(trigger))
    return [...(refPrefix === undefined ? equals("ref", trigger.ref) : startsWith("heads")), ...ofEvent];
  if (!gitTagOf(trigger)) return ofEvent;
  const ofPrerelease = ["-", ...(prerelease ? [prerelease] : [])].flatMap((part) =>
    calls(`contains(github.ref_name, '${part}')`),
  );
  return [
    ...equals("ref_type", "tag"),
    ...ofPrerelease,
    ...startsWith("tags"),
    ...ofEvent,
    // By itself it is empty in other events, which no `enable` takes.
    "github.event.release.prerelease == true",
    "!github.event.release.prerelease",
  ];
}

export class Conditions {
  private readonly tests: Test[];

  constructor(private readonly samples: Sample[]) {
    const contexts = new Map(samples.map((sample) => [sample, contextsOf(sample.trigger)]));
    const tests = [...new Set(samples.flatMap(expressionsFor))].map((expression) => ({
      expression,
      holdsFor: this.maskOf(samples.filter((sample) => evaluate(expression, contexts.get(sample) ?? {}) === true)),
    }));
    // "Is this" carries over to events that no sample stands for better than "is not that".
    const isNegative = ({ expression }: Test) => Number(expression.includes("!"));
    this.tests = tests.sort((a, b) => isNegative(a) - isNegative(b));
  }

  private maskOf(some: Sample[]): bigint {
    return some.reduce((mask, sample) => mask | (1n << BigInt(this.samples.indexOf(sample))), 0n);
  }

  /** Up to three tests that together hold for none of `excluded`, and for as many of `wanted` as can be. */
  private bestConjunction(wanted: bigint, excluded: bigint): Test | undefined {
    const useful = this.tests.filter(({ holdsFor }) => holdsFor & wanted && excluded & ~holdsFor);
    const narrowed = (partial: Test[]) =>
      partial.flatMap((first) =>
        useful.map((next) => ({
          expression: `${first.expression} && ${next.expression}`,
          holdsFor: first.holdsFor & next.holdsFor,
        })),
      );
    const open = (tests: Test[]) => {
      const unfinished = tests.filter(({ holdsFor }) => holdsFor & wanted && holdsFor & excluded);
      return [...Map.groupBy(unfinished, ({ holdsFor }) => holdsFor).values()].flatMap(([first]) => first ?? []);
    };
    const pairs = narrowed(open(useful));
    const fitting = [...useful, ...pairs, ...narrowed(open(pairs))].filter(
      ({ holdsFor }) => holdsFor & wanted && !(holdsFor & excluded),
    );
    return fitting.sort((a, b) => bitsIn(b.holdsFor & wanted) - bitsIn(a.holdsFor & wanted))[0];
  }

  /** Without its `${{ }}`. It leaves out a sample that cannot be told from the excluded ones. */
  expressionFor(wanted: Sample[], excluded: Sample[]): string {
    const terms: string[] = [];
    for (let left = this.maskOf(wanted); left; ) {
      const best = this.bestConjunction(left, this.maskOf(excluded));
      if (!best) break;
      terms.push(best.expression);
      left &= ~best.holdsFor;
    }
    return terms.join(" || ") || "false";
  }

  /** As the value of `enable`. `undefined` where nothing is excluded. */
  enableFor(wanted: Sample[], excluded: Sample[]): string | undefined {
    if (!excluded.length) return undefined;
    const holds = (name: string) => (sample: Sample) => variablesOf(sample.trigger)[name] === "true";
    const placeholder = PLACEHOLDERS.find((name) => wanted.every(holds(name)) && !excluded.some(holds(name)));
    return placeholder ? `{{${placeholder}}}` : `\${{ ${this.expressionFor(wanted, excluded)} }}`;
  }
}
