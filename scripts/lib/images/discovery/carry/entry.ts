// One image's entry in the images file, from its track.

import { hostOfImage } from "../../../hosts/registry/client.ts";
import { isKnown } from "../../../projects/shell/unknown.ts";
import { shortNameOf } from "../../dockerfile/references.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { gitTagOf } from "../../tags/occasion.ts";
import { declaresArgument, textOf } from "../documents.ts";
import { namesInMatrix } from "../names.ts";
import type { FileVersions } from "../replay/file-versions.ts";
import type { Build } from "../replay/ledger.ts";
import { SAMPLE_PARTS } from "../replay/sample-values.ts";
import type { Home, Sample } from "../replay/samples.ts";
import { hasSymbol } from "../replay/symbols.ts";
import type { Statement } from "../statement.ts";
import type { Conditions } from "./conditions.ts";
import { copyingOf } from "./copying.ts";
import { prepareFor } from "./prepare.ts";
import { tagRulesFor, tagsBy } from "./tag-rules.ts";
import { inWords, shortLengthIn, Templates } from "./templates.ts";
import { platformsOf, type Run, recipeKey, type Track, tagsOf } from "./tracks.ts";
import { type Generalizing, hasTemplate, templateFor } from "./values.ts";

export interface Surroundings {
  checkout: Checkout;
  home: Home;
  versions: FileVersions;
  conditions: Conditions;
  samples: Sample[];
  /** Those for which the new caller runs. */
  started: Sample[];
  /** Whether another image has a name of the same ending. */
  sharesName(track: Track): boolean;
}

export interface CarriedImage {
  statement: Statement;
  /** The workflows that published it. */
  workflows: string[];
  /** What could not be carried over. */
  gaps: string[];
  /** The ids of the steps that its prepare stands for. */
  preparingSteps: string[];
}

type Pairs = Record<string, string>;

/** BuildKit sets these itself. */
const AUTOMATIC = /^(TARGET|BUILD)(PLATFORM|OS|ARCH|VARIANT)$|^BUILDKIT_INLINE_CACHE$/;
/** Each image gets these anyway. */
const SET_BY_BUILD = /^org\.opencontainers\.image\.(created|revision)$/;

class EntryMaker {
  readonly gaps: string[] = [];
  private readonly templates: Templates;
  private readonly rules;
  private readonly generalizing: Generalizing;

  constructor(
    private readonly track: Track,
    private readonly around: Surroundings,
  ) {
    const runs = [...track.runs.values()];
    const texts = runs.flatMap((run) => [...tagsOf(run), ...Object.values(run.builds[0]?.args ?? {})]);
    const templates = new Templates(around.versions, shortLengthIn(texts));
    const tags = new Map([...track.runs].map(([sample, run]) => [sample, tagsOf(run).filter(isKnown)]));
    const stated = runs.flatMap(({ publications }) => publications.flatMap(({ rules }) => rules.toReversed()));
    const rules = tagRulesFor({ ...around, tags, stated, templates });
    const versionIn = (sample: Sample) => tagsBy(rules, sample, templates)?.[0] ?? gitTagOf(sample.trigger);
    this.templates = templates;
    this.rules = rules;
    this.generalizing = { templates, conditions: around.conditions, versionIn };
  }

  private inWords = (text: string) => inWords(text, this.around.versions);

  private observed<Value>(read: (run: Run) => Value): Map<Sample, Value> {
    return new Map([...this.track.runs].map(([sample, run]) => [sample, read(run)]));
  }

  /** `isNeeded` tells whether the loss of a value is worth a word. */
  private pairs(what: string, read: (build: Build) => Pairs | undefined, isNeeded = (_name: string) => true): Pairs {
    const builds = [...this.track.runs.values()].flatMap((run) => run.builds);
    const names = new Set(builds.flatMap((build) => Object.keys(read(build) ?? {})));
    const carried: Pairs = {};
    for (const name of [...names].filter((each) => !AUTOMATIC.test(each))) {
      const valuesIn = (run: Run) => [...new Set(run.builds.map((build) => read(build)?.[name]))];
      const observed = this.observed((run) => valuesIn(run)[0]);
      const isByPlatform = [...this.track.runs.values()].some((run) => valuesIn(run).length > 1);
      const lost = [...observed].filter(
        ([sample, text]) => text !== undefined && !hasTemplate(text, sample, this.generalizing),
      );
      const kept = new Map([...observed, ...lost.map(([sample]) => [sample, undefined] as const)]);
      const template = isByPlatform || !isKnown(name) ? undefined : templateFor(kept, this.generalizing);
      if (template !== undefined) carried[name] = template;
      if ((template !== undefined && !lost.length) || !isNeeded(name)) continue;
      const [[sample, text = name] = []] = lost;
      const why = isByPlatform ? "it differs by platform" : `only a run knows ${this.inWords(text)}`;
      const when = template === undefined ? "" : ` on ${sample?.label}`;
      this.gaps.push(`The ${what} ${this.inWords(name)} is left out${when}: ${why}.`);
    }
    return carried;
  }

  /** The arguments that are another plain text for each platform, and the same for each event. */
  private platformArgs(): Record<string, Pairs> {
    const runs = [...this.track.runs.values()];
    const byPlatform: Record<string, Pairs> = {};
    const varies = (name: string) => runs.some(({ builds }) => new Set(builds.map(({ args }) => args[name])).size > 1);
    for (const { platforms, args, fields } of runs.flatMap(({ builds }) => builds)) {
      const own = Object.entries(args).filter(
        ([name, value]) => varies(name) && !AUTOMATIC.test(name) && this.templates.isGeneral(value),
      );
      if (own.length && !fields) for (const platform of platforms) byPlatform[platform] ??= Object.fromEntries(own);
    }
    return byPlatform;
  }

  args(): Pairs {
    const { inline, dockerfile } = this.track.first;
    const text = inline ?? textOf(this.around.checkout, this.around.versions.real(dockerfile));
    const byPlatform = Object.values(this.platformArgs()).flatMap(Object.keys);
    const isNeeded = (name: string) => !byPlatform.includes(name) && (!isKnown(name) || declaresArgument(text, name));
    return this.pairs("argument", ({ args }) => args, isNeeded);
  }

  /** Where one of the usual ones cannot be worked out, Slipway's own stands in. */
  private ownMetadata(what: "label" | "annotation"): Pairs {
    const read = (build: Build) =>
      Object.fromEntries(Object.entries(build[`${what}s`] ?? {}).filter(([name]) => !SET_BY_BUILD.test(name)));
    return this.pairs(what, read, (name) => !name.includes("org.opencontainers.image."));
  }

  /** GHCR first, since the first name also holds the records and the cache. */
  private names(): { lines: string[]; isSafeToWorkIn: boolean } {
    const all = [...this.track.runs.keys()];
    const named = [...this.track.names].flatMap(([name, samples]) => {
      const [template] = samples[0] ? this.templates.candidatesFor(name, samples[0]) : [];
      if (!template)
        this.gaps.push(`The name ${this.inWords(name)} is left out: only a run knows it. Write it into "names".`);
      const enable = this.around.conditions.enableFor(
        samples,
        all.filter((sample) => !samples.includes(sample)),
      );
      return template
        ? {
            line: enable ? `name=${template},enable=${enable}` : template,
            isSafe: !enable && hostOfImage(name) === "ghcr.io",
          }
        : [];
    });
    named.sort((a, b) => Number(b.isSafe) - Number(a.isSafe));
    return { lines: named.map(({ line }) => line), isSafeToWorkIn: named[0]?.isSafe ?? false };
  }

  private platforms(): string[] | undefined {
    const all = [...this.track.runs.values()].flatMap(platformsOf);
    const foreign = all.find((platform) => !isKnown(platform) || !platform.startsWith("linux/"));
    if (foreign) this.gaps.push(`The platform ${this.inWords(foreign)} is left out.`);
    const linuxOf = (run: Run) =>
      platformsOf(run).filter((platform) => isKnown(platform) && platform.startsWith("linux/"));
    const template = templateFor(
      this.observed((run) => linuxOf(run).join(",")),
      this.generalizing,
    );
    if (!template) return undefined;
    return template.includes("${{") ? [template] : template.split(",");
  }

  private sign(): object | true | undefined {
    const samples = [...this.track.runs.keys()].filter(({ trigger }) => trigger.event !== "pull_request");
    const signed = samples.filter((sample) => this.track.runs.get(sample)?.signature);
    const signature = signed[0] && this.track.runs.get(signed[0])?.signature;
    if (!signature) return undefined;
    const { key } = signature;
    const isAddress = key && /^(?!env:)\w+:\/\//.test(key) && this.templates.isGeneral(key);
    if (key && !isAddress && !signature.secrets.cosign_private_key)
      this.gaps.push("It is signed with a key from a file. Pass that key as the secret cosign_private_key.");
    const enable = this.around.conditions.enableFor(
      signed,
      samples.filter((sample) => !signed.includes(sample)),
    );
    const settings = { ...(key && { key: isAddress ? key : "env://COSIGN_PRIVATE_KEY" }), ...(enable && { enable }) };
    return Object.keys(settings).length ? settings : true;
  }

  private environment(): string | undefined {
    const environments = this.observed(({ publications }) => publications[0]?.step.job.environment);
    const ofRelease = [...environments].find(([{ trigger }, name]) => name && gitTagOf(trigger))?.[1];
    const other = [...environments].find(([{ trigger }, name]) => name && !gitTagOf(trigger));
    if (other)
      this.gaps.push(
        `On ${other[0].label} it is published outside the environment ${this.inWords(`${other[1]}`)}, which only a release gets.`,
      );
    return ofRelease && this.templates.isGeneral(ofRelease) ? ofRelease : undefined;
  }

  pipeline(args: Pairs): { fields: Record<string, unknown>; preparingSteps: string[] } {
    const { track, around, rules, templates } = this;
    const runs = [...track.runs.values()];
    const names = this.names();
    const environment = this.environment();
    const isByPlatform = runs.some(({ builds }) => new Set(builds.map(recipeKey)).size > 1);
    if (isByPlatform)
      this.gaps.push('Its platforms come from different Dockerfiles or stages, so it has "push": false.');
    const prepared = prepareFor(track, copyingOf(around.checkout, track.first, around.versions), this.generalizing);
    for (const gap of prepared?.gaps ?? []) this.gaps.push(`Its prepare lacks ${this.inWords(gap)}.`);
    const home = `ghcr.io/${around.home.owner ?? "{{owner}}"}/${around.home.name}/builds`.toLowerCase();
    const fields = {
      names: names.lines,
      working_registry: names.lines.length && (environment || !names.isSafeToWorkIn) ? home : undefined,
      push: isByPlatform || !names.lines.length ? false : undefined,
      tags: rules.tags,
      flavor: rules.flavor,
      short_sha_length: templates.shortLength === 7 ? undefined : templates.shortLength,
      platforms: this.platforms(),
      platform_args: this.platformArgs(),
      labels: this.ownMetadata("label"),
      annotations: this.ownMetadata("annotation"),
      env: { ...this.pairs("variable", ({ env }) => env), ...prepared?.env },
      // A program that is published under a date must print that date.
      exact_stamps:
        Object.values(args).some((value) => /^v?\{\{date /.test(value) && `${rules.tags}`.includes(value)) || undefined,
      prepare: prepared?.prepare,
      prepare_once: prepared?.isOnce || undefined,
      toolchains: prepared?.toolchains,
      sbom: runs.some(({ builds }) => builds.some(({ hasSbom }) => hasSbom)) || undefined,
      sign: this.sign(),
      environment,
    };
    return {
      fields: { ...fields, values: templates.valuesUsedIn([fields, args]) },
      preparingSteps: prepared?.steps ?? [],
    };
  }
}

/** The words by which all of an image's tags end or start, as in `-alpine`. */
function sharedAffix(tags: string[]): string {
  const wordsOf = (tag: string) =>
    tag.split("-").filter((word) => /^[a-z][\w.]*$/.test(word) && !/^(latest|rc\.4|sha)$/.test(word));
  const [first = [], ...others] = tags.filter(isKnown).map(wordsOf);
  const shared = first.filter(
    (word) => others.every((words) => words.includes(word)) && !SAMPLE_PARTS.test(word) && !hasSymbol(word),
  );
  return shared.map((word) => `-${word}`).join("");
}

export function entryFor(track: Track, around: Surroundings): CarriedImage {
  const { first, names, runs } = track;
  const { real } = around.versions;
  const maker = new EntryMaker(track, around);
  const args = maker.args();
  const { fields: pipeline, preparingSteps } = maker.pipeline(args);
  const publications = [...runs.values()].flatMap((run) => run.publications);
  const known = [...names.keys()].map(real).filter((name) => isKnown(name) && !hasSymbol(name));
  const flavour = around.sharesName(track) ? sharedAffix([...runs.values()].flatMap(tagsOf)) : "";
  const own = known.map((name) => shortNameOf(name) + flavour);
  const withRegistry = known.map((name, at) => `${own[at]}-${hostOfImage(name).replace(/\.io$/, "")}`);
  const builds = [...runs.values()].flatMap((run) => run.builds);
  const sampleOf = (name: string) =>
    builds.map((build) => build.args[name]).find((value) => value && isKnown(value)) ?? "";
  const statement: Statement = {
    origin: `${first.step.job.workflow}, job ${first.step.job.id}`,
    trust: "pushed",
    names: [...own, ...withRegistry, ...namesInMatrix(first.step).map(real)],
    tags: [...names.keys()],
    context: real(first.context),
    dockerfile: real(first.dockerfile),
    inline: first.inline,
    target: first.target,
    args,
    sampleArgs: Object.fromEntries(Object.keys(args).map((name) => [name, real(sampleOf(name))])),
    ownArgs: first.ownArgs,
    contexts: first.contexts,
    fields: first.fields,
    pipeline,
  };
  const workflows = [...new Set(publications.map(({ step }) => step.job.workflow))];
  return { statement, workflows, gaps: maker.gaps, preparingSteps };
}
