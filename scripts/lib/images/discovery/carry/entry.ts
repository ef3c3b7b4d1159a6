// One image's entry in the images file, from its track.

import { hostOfImage } from "../../../hosts/registry/client.ts";
import { isKnown } from "../../../projects/shell/unknown.ts";
import { shortNameOf } from "../../dockerfile/references.ts";
import { namesInMatrix } from "../names.ts";
import { SAMPLE_PARTS } from "../replay/sample-values.ts";
import { hasSymbol } from "../replay/symbols.ts";
import type { Statement } from "../statement.ts";
import { copyingOf } from "./copying.ts";
import { Draft, type Surroundings } from "./draft.ts";
import { argumentsFor, metadataFor, platformArgumentsFor, variablesFor } from "./pairs.ts";
import { chosenDockerfileOf, type Prepared, prepareFor } from "./prepare.ts";
import { isForLinux } from "./publications.ts";
import { destinationFor, platformsFor, signingFor } from "./publishing.ts";
import { type Track, tagsOf } from "./tracks.ts";

export interface CarriedImage {
  statement: Statement;
  /** The workflows that published it. */
  workflows: string[];
  /** What could not be carried over. */
  gaps: string[];
  /** The ids of the steps that its prepare stands for. */
  preparingSteps: string[];
  /** The names of the repository's secrets that its prepare reads. */
  prepareSecrets: string[];
}

/** The words that all of an image's tags have, as in `-alpine`. */
function flavourIn(tags: string[]): string {
  const isTelling = (word: string) =>
    /^(?!latest$|sha$|rc\.)[a-z][\w.]*$/.test(word) && !SAMPLE_PARTS.test(word) && !hasSymbol(word);
  const [first = [], ...others] = tags.filter(isKnown).map((tag) => tag.split("-"));
  const shared = first.filter((word) => isTelling(word) && others.every((words) => words.includes(word)));
  return shared.map((word) => `-${word}`).join("");
}

/** What the entry may be called, the best first. */
function entryNames({ track, runs, around: { versions } }: Draft, all: Track[]): string[] {
  const shortNames = ({ names }: Track) => [...names.keys()].map(shortNameOf);
  const isShared = all.some(
    (other) => other !== track && shortNames(other).some((name) => shortNames(track).includes(name)),
  );
  const flavour = isShared ? flavourIn(runs.flatMap(tagsOf)) : "";
  const known = [...track.names.keys()].filter((name) => isKnown(name) && !hasSymbol(shortNameOf(name)));
  const plain = (name: string) => shortNameOf(name) + flavour;
  const withRegistry = (name: string) => `${plain(name)}-${hostOfImage(name).replace(/\.io$/, "")}`;
  return [...known.map(plain), ...known.map(withRegistry), ...namesInMatrix(track.first.step).filter(isKnown)].map(
    versions.real,
  );
}

/** Slipway builds the event's own commit. */
function noteOtherCheckouts(draft: Draft): void {
  for (const [{ label, trigger }, ref] of draft.observed(({ builds }) => builds[0]?.checkout.ref)) {
    const isOwn = !ref || [trigger.ref, trigger.refName, trigger.commit, trigger.headBranch].includes(ref);
    if (!isOwn) draft.lacks(`On ${label} it is built from ${ref}, and by Slipway from the event's commit.`);
  }
}

function pipelineFields(draft: Draft, args: Record<string, string>, prepared: Prepared | undefined) {
  const { rules, templates } = draft;
  const isDateInTag = (value: string) => /^v?\{\{date /.test(value) && rules.tags.some((line) => line.includes(value));
  const fields = {
    ...destinationFor(draft),
    tags: rules.tags,
    flavor: rules.flavor,
    short_sha_length: templates.shortLength === 7 ? undefined : templates.shortLength,
    platforms: platformsFor(draft),
    platform_args: platformArgumentsFor(draft),
    secret_args: [...new Set(draft.builds.flatMap(({ secretArgs = [] }) => secretArgs))],
    labels: metadataFor(draft, "label"),
    annotations: metadataFor(draft, "annotation"),
    env: { ...variablesFor(draft), ...prepared?.env },
    // A program that is published under a date must print that date.
    exact_stamps: Object.values(args).some(isDateInTag) || undefined,
    prepare: prepared?.prepare,
    prepare_once: prepared?.isOnce || undefined,
    prepare_secrets: prepared?.secrets,
    toolchains: prepared?.toolchains,
    sbom: draft.builds.some(({ hasSbom }) => hasSbom) || undefined,
    sign: signingFor(draft),
  };
  return { ...fields, values: templates.valuesUsedIn([fields, args]) };
}

export function entryFor(track: Track, all: Track[], around: Surroundings): CarriedImage {
  const { first } = track;
  const { real } = around.versions;
  const draft = new Draft(track, around);
  const args = argumentsFor(draft);
  const prepared = prepareFor(track, copyingOf(around.checkout, first, around.versions), draft);
  for (const gap of prepared?.gaps ?? []) draft.lacks(`Its prepare lacks ${gap}.`);
  noteOtherCheckouts(draft);
  const sampleOf = (name: string) =>
    draft.builds.map((build) => build.args[name]).find((value) => value && isKnown(value));
  const statement: Statement = {
    origin: `${first.step.job.workflow}, job ${first.step.job.id}`,
    trust: "pushed",
    isForAnotherSystem: !draft.builds.some(isForLinux),
    names: entryNames(draft, all),
    tags: [...track.names.keys()],
    context: real(first.context),
    dockerfile: real(chosenDockerfileOf(track) ?? first.dockerfile),
    inline: first.inline,
    target: first.target && real(first.target),
    args,
    sampleArgs: Object.fromEntries(Object.keys(args).map((name) => [name, real(sampleOf(name) ?? "")])),
    ownArgs: first.ownArgs,
    contexts: first.contexts,
    fields: first.fields,
    pipeline: pipelineFields(draft, args, prepared),
  };
  const workflows = draft.runs.flatMap(({ publications }) => publications).map(({ step }) => step.job.workflow);
  return {
    statement,
    workflows: [...new Set(workflows)],
    gaps: draft.gaps,
    preparingSteps: prepared?.steps ?? [],
    prepareSecrets: prepared?.secrets ?? [],
  };
}
