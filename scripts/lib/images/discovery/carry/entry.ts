// One image's entry in the images file, from its track.
import { hostOfImage } from "../../../hosts/registry/client.ts";
import { isKnown } from "../../../projects/shell/unknown.ts";
import { shortNameOf } from "../../dockerfile/references.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { gitTagOf } from "../../tags/occasion.ts";
import { declaresArgument, textOf } from "../documents.ts";
import type { FileVersions } from "../replay/file-versions.ts";
import type { Build } from "../replay/ledger.ts";
import type { Home, Sample } from "../replay/samples.ts";
import type { Statement } from "../statement.ts";
import type { Conditions } from "./conditions.ts";
import { copyingOf } from "./copying.ts";
import { prepareFor } from "./prepare.ts";
import { tagRulesFor, tagsBy } from "./tag-rules.ts";
import { inWords, shortLengthIn, Templates } from "./templates.ts";
import { platformsOf, type Run, recipeKey, type Track, tagsOf } from "./tracks.ts";
import { type Generalizing, templateFor } from "./values.ts";

export interface Surroundings {
  checkout: Checkout;
  home: Home;
  versions: FileVersions;
  conditions: Conditions;
  samples: Sample[];
  /** Those for which the new caller runs. */
  started: Sample[];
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
const USUAL_LABEL = /^org\.opencontainers\.image\.(created|revision)$/;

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
  private pairs(what: string, read: (build: Build) => Pairs | undefined, isNeeded: (name: string) => boolean): Pairs {
    const runs = [...this.track.runs.values()];
    const names = new Set(runs.flatMap(({ builds }) => builds.flatMap((build) => Object.keys(read(build) ?? {}))));
    const carried: Pairs = {};
    for (const name of [...names].filter((each) => !AUTOMATIC.test(each) && !USUAL_LABEL.test(each))) {
      const valuesIn = ({ builds }: Run) => [...new Set(builds.map((build) => read(build)?.[name]))];
      const isByPlatform = runs.some((run) => valuesIn(run).length > 1);
      const template =
        isByPlatform || !isKnown(name)
          ? undefined
          : templateFor(
              this.observed((run) => valuesIn(run)[0]),
              this.generalizing,
            );
      const values = runs.flatMap(valuesIn).filter((value) => value !== undefined);
      const odd = values.find((value) => !this.templates.isGeneral(value)) ?? "";
      const why = isByPlatform ? "it differs by platform" : `only a run knows ${this.inWords(odd || name)}`;
      if (template !== undefined) carried[name] = template;
      else if (isNeeded(name)) this.gaps.push(`The ${what} ${this.inWords(name)} is left out: ${why}.`);
    }
    return carried;
  }

  args(): Pairs {
    const text =
      this.track.first.inline ?? textOf(this.around.checkout, this.around.versions.real(this.track.first.dockerfile));
    return this.pairs(
      "argument",
      ({ args }) => args,
      (name) => !isKnown(name) || declaresArgument(text, name),
    );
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
      labels: this.pairs(
        "label",
        ({ labels }) => labels,
        () => true,
      ),
      annotations: this.pairs(
        "annotation",
        ({ annotations }) => annotations,
        () => true,
      ),
      env: {
        ...this.pairs(
          "variable",
          ({ env }) => env,
          () => true,
        ),
        ...prepared?.env,
      },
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

export function entryFor(track: Track, around: Surroundings): CarriedImage {
  const { first, names, runs } = track;
  const { real } = around.versions;
  const maker = new EntryMaker(track, around);
  const args = maker.args();
  const { fields: pipeline, preparingSteps } = maker.pipeline(args);
  const publications = [...runs.values()].flatMap((run) => run.publications);
  const inMatrix = ["name", "image", "service", "component", "app"].flatMap((key) => first.step.job.matrix[key] ?? []);
  const statement: Statement = {
    origin: `${first.step.job.workflow}, job ${first.step.job.id}`,
    trust: "pushed",
    names: [...names.keys(), ...inMatrix].map((name) => shortNameOf(real(`${name}`))),
    tags: [...names.keys()],
    context: real(first.context),
    dockerfile: real(first.dockerfile),
    inline: first.inline,
    target: first.target,
    args,
    ownArgs: first.ownArgs,
    contexts: first.contexts,
    fields: first.fields,
    pipeline,
  };
  const workflows = [...new Set(publications.map(({ step }) => step.job.workflow))];
  return { statement, workflows, gaps: maker.gaps, preparingSteps };
}
