// From a text of one sample run back to the template that gives it in every run.

import { unlessRefused } from "../../../core/messages/errors.ts";
import { isKnown, shown } from "../../../projects/shell/unknown.ts";
import { expression } from "../../../projects/workflows/expressions.ts";
import { standInFor, withExpressions } from "../../specs/expressions.ts";
import type { FileValue } from "../../specs/file-values.ts";
import { branchOf, gitTagOf, type Occasion, variablesOf } from "../../tags/occasion.ts";
import { fill } from "../../tags/template.ts";
import type { FileVersion, FileVersions } from "../replay/file-versions.ts";
import { lastTagOf } from "../replay/git.ts";
import { forReading, SAMPLE, SAMPLE_PARTS } from "../replay/sample-values.ts";
import type { Sample } from "../replay/samples.ts";
import { datePlaceholder, hasSymbol, replaceSymbols, withoutSymbols } from "../replay/symbols.ts";

const SHORT_COMMIT = /c0ff[\da-f]*/g;

export const withDates = (text: string): string => replaceSymbols(text, datePlaceholder);

/** A text for a person: with everyday values, and with what is unknown as it was typed. */
export const inWords = (text: string, versions: FileVersions): string =>
  withoutSymbols(forReading(versions.real(shown(text)))).replace(/zq[\da-f]+…/g, "…");

/** The length to which the texts cut the commit's id. */
export function shortLengthIn(texts: string[]): number {
  const lengths = texts.flatMap((text) => text.match(SHORT_COMMIT) ?? []).map(({ length }) => length);
  return lengths.find((length) => length < SAMPLE.commit.length) ?? 7;
}

/** The version that a manual run was given, and the expression for it. */
export function typedVersionOf({ inputs = {} }: Sample["trigger"]): [typed: string, template: string] | undefined {
  const [name, value] = Object.entries(inputs).find(([, each]) => `${each}`.endsWith(SAMPLE.typedVersion)) ?? [];
  return name ? [`${value}`, expression(`inputs.${name}`)] : undefined;
}

/** Those of one image, which has one length for short ids and its own `values`. */
export class Templates {
  private readonly named = new Map<string, { version: FileVersion; source: FileValue }>();

  constructor(
    readonly versions: FileVersions,
    readonly shortLength: number,
  ) {}

  /** The placeholder for a version in a file, where the images file can find it there. */
  placeholderFor(version: FileVersion): string | undefined {
    const known = [...this.named].find(([, each]) => each.version === version)?.[0];
    const source = known ? undefined : this.versions.locate(version);
    const name = known ?? `file_version${this.named.size ? `_${this.named.size + 1}` : ""}`;
    if (source) this.named.set(name, { version, source });
    return known || source ? `{{${name}}}` : undefined;
  }

  /** The entry's `values`, of those that its other fields use. */
  valuesUsedIn(fields: object): Record<string, FileValue> {
    const used = [...this.named].filter(([name]) => JSON.stringify(fields).includes(`{{${name}}}`));
    return Object.fromEntries(used.map(([name, { source }]) => [name, source]));
  }

  occasionOf({ trigger }: Sample): Occasion {
    const values = Object.fromEntries([...this.named].map(([name, { version }]) => [name, version.shown]));
    return { ...trigger, shortLength: this.shortLength, values };
  }

  /** Whether it holds nothing of the samples' own, and so can stand in the images file. */
  isGeneral(template: string): boolean {
    return (
      isKnown(template) && !SAMPLE_PARTS.test(template) && !hasSymbol(template) && !this.versions.in(template).length
    );
  }

  /** With its dates and its variables as the sample has them. */
  concrete(text: string, sample: Sample): string {
    const dateOf = (kind: string, format: string) => {
      if (kind === "vars") return standInFor(format);
      const placeholder = datePlaceholder(kind, format);
      return placeholder && fill(placeholder, variablesOf(sample.trigger));
    };
    return replaceSymbols(text, dateOf);
  }

  render(template: string, sample: Sample, version = ""): string | undefined {
    const variables = { ...variablesOf(this.occasionOf(sample)), version };
    return unlessRefused(() => fill(withExpressions(template, sample.trigger, "value"), variables));
  }

  /** With a placeholder for each whole value of the run. What a script has cut out of one stays. */
  withPlaceholders(text: string, { trigger }: Sample): string {
    const tag = gitTagOf(trigger);
    const inFiles = this.versions.in(text).map((version) => [version.shown, this.placeholderFor(version)]);
    const replacements = [
      [tag, "{{tag}}"],
      [tag && `${variablesOf(trigger).tag_version}`, "{{tag_version}}"],
      [trigger.describe, "{{describe}}"],
      [lastTagOf(trigger), "{{last_tag}}"],
      [SAMPLE.earlierVersion, "{{last_version}}"],
      [SAMPLE.runId, "{{run_id}}"],
      [SAMPLE.runNumber, "{{run_number}}"],
      [SAMPLE.pullNumber, expression("github.event.number")],
      typedVersionOf(trigger) ?? [],
      ...inFiles,
    ];
    const replaced = replacements.reduce(
      (each, [from, to]) => (from && to ? each.replaceAll(from, () => to) : each),
      text.replaceAll("{{", "\\{{"),
    );
    // An id that is cut to another length has no placeholder.
    const withIds = replaced.replace(SHORT_COMMIT, (id) => {
      if (id.startsWith(SAMPLE.commit)) return id.replace(SAMPLE.commit, "{{commit}}");
      return id.length === this.shortLength ? "{{sha}}" : id;
    });
    return replaceSymbols(withDates(withIds), (kind, name) =>
      /^(inputs|vars)$/.test(kind) ? expression(`${kind}.${name}`) : undefined,
    );
  }

  /** The templates that may have given the text, the plainest first. */
  candidatesFor(text: string, sample: Sample): string[] {
    const { trigger } = sample;
    const plain = this.withPlaceholders(text, sample);
    const branch = branchOf(trigger);
    const ofBranch = branch
      ? plain.replaceAll(branch, "{{branch}}").replaceAll(branch.replaceAll("/", "-"), "{{branch}}")
      : plain;
    const ofPull = plain.replaceAll(SAMPLE.branch, expression("github.head_ref"));
    const ofAnyRef = ofBranch.replace(/\{\{(branch|tag)\}\}|\$\{\{ github.event.number \}\}\/merge/g, "{{ref_name}}");
    const whole = ofAnyRef.replace(/refs\/\w+\/\{\{ref_name\}\}/g, expression("github.ref"));
    const ofEvent = text === trigger.event ? [expression("github.event_name")] : [];
    const numbers = `${variablesOf(trigger).tag_numbers}`;
    const ofNumbers = numbers && plain.includes(numbers) ? [plain.replaceAll(numbers, "{{tag_numbers}}")] : [];
    const all = [plain, ...ofNumbers, ofBranch, ...(trigger.headBranch ? [ofPull] : []), ofAnyRef, whole, ...ofEvent];
    return [...new Set(all)].filter((template) => this.isGeneral(template));
  }
}
