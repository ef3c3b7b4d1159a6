// Stands in for one job's Docker, and for the registries behind it.

import { posix } from "node:path";
import { hostOfImage } from "../../../hosts/registry/client.ts";
import { usualSpelling } from "../../../hosts/registry/platforms.ts";
import { isKnown, shown } from "../../../projects/shell/unknown.ts";
import type { Job, Step } from "../../../projects/workflows/followers.ts";
import { repositoryOf } from "../../dockerfile/references.ts";
import type { Build, Built, Ledger, MetadataLines, Preparation } from "./ledger.ts";
import { hasSymbol, startsWithVariable, withoutSymbols } from "./symbols.ts";

export interface Pushing {
  tags: string[];
  /** `undefined` where only a run knows. */
  isPushed: boolean | undefined;
  isByDigest?: boolean;
}

/** Docker Hub's names can be written in several ways. */
function withHost(name: string): string {
  if (!isKnown(name) || hostOfImage(name) !== "docker.io" || startsWithVariable(name)) return name;
  return `docker.io/${name.replace(/^((index|registry-1|registry\.hub)\.)?docker\.(io|com)\//, "")}`;
}

function partsOf(reference: string): { name: string; tag: string } {
  const name = repositoryOf(reference);
  const tag = reference.replace(/@.*/, "").slice(name.length + 1);
  return { name: withHost(name), tag: tag || (isKnown(name) ? "latest" : name) };
}

export function inOneSpelling(reference: string): string {
  const { name, tag } = partsOf(reference);
  return /sha256:[\da-f]+$/.exec(reference)?.[0] ?? `${name}:${tag}`;
}

export const digestOf = (text: string): string => `sha256:${Bun.SHA256.hash(text, "hex")}`;

/** A name such as `app:test`, or one in a registry that the job has started. */
function isForTheJob(name: string): boolean {
  const isLocalName = /^docker\.io\/[^/]+$/.test(name) && !hasSymbol(name);
  return isLocalName || /^(localhost|127\.0\.0\.1)(:500\d)?\//.test(name);
}

const isValidName = (name: string) =>
  !isKnown(name) || startsWithVariable(name) || /^[^:/]+(:\d+)?(\/[^:/]+)+$/.test(name);

/** The images file is no place for an argument that holds a secret, so the caller passes it. */
function withSecretArgs(built: Built): Built {
  const ofSecrets = Object.entries(built.args).filter(([, value]) =>
    /^\$\{\{ secrets\.\w+ \}\}$/.test(withoutSymbols(value)),
  );
  if (built.fields || !ofSecrets.length) return built;
  const secretArgs = ofSecrets.map(([name]) => name);
  return {
    ...built,
    args: Object.fromEntries(Object.entries(built.args).filter(([name]) => !secretArgs.includes(name))),
    secrets: { ...built.secrets, ...Object.fromEntries(ofSecrets) },
    secretArgs,
  };
}

export class Engine {
  readonly images = new Map<string, Build[]>();
  readonly preparations: Preparation[] = [];
  readonly toolchains: string[] = [];
  readonly rules: MetadataLines[] = [];
  /** For a Dockerfile that a step made, the repository's own that gives the same image. */
  readonly copies = new Map<string, string>();
  checkout: Record<string, string> = {};
  private readonly buildsInStep = new Map<string, number>();

  constructor(
    readonly job: Job,
    readonly ledger: Ledger,
  ) {}

  get platform(): string {
    if (/windows/i.test(this.job.runner)) return "windows/amd64";
    return /arm|aarch/i.test(this.job.runner) ? "linux/arm64" : "linux/amd64";
  }

  leave(step: Step, why?: string, mayPrepare = false): void {
    this.ledger.leftovers.push({ step, why, mayPrepare });
  }

  /** Where there is no Dockerfile, BuildKit takes a dockerfile. */
  private spelled(dockerfile: string): string {
    const { tree } = this.job.disk;
    const lowerCased = dockerfile.replace(/(?<=^|\/)Dockerfile$/, "dockerfile");
    return !tree.has(dockerfile) && tree.has(lowerCased) ? lowerCased : dockerfile;
  }

  build(step: Step, built: Built, { tags, isPushed, isByDigest }: Pushing, doubt = step.doubt): Build {
    const ordinal = this.buildsInStep.get(step.id) ?? 0;
    this.buildsInStep.set(step.id, ordinal + 1);
    const id = `${step.id} ${JSON.stringify(this.job.matrix)} ${ordinal}`;
    const typed = built.platforms.flatMap((each) => each.match(/[^\s,"]+/g) ?? []);
    const platforms = typed.map((each) =>
      isKnown(each) && !hasSymbol(each)
        ? usualSpelling(/^(linux|windows|darwin)\//.test(each) ? each : `linux/${each}`)
        : each,
    );
    const build: Build = {
      ...withSecretArgs(built),
      dockerfile: this.copies.get(built.dockerfile) ?? this.spelled(built.dockerfile),
      platforms: platforms.length ? platforms : [this.platform],
      id,
      step,
      digest: digestOf(id),
      localTags: tags,
      preparations: built.isFromServer ? [] : [...this.preparations],
      toolchains: [...this.toolchains],
      checkout: this.checkout,
    };
    this.ledger.builds.push(build);
    this.ledger.pushed.set(build.digest, [build]);
    if (!isByDigest) for (const tag of tags) this.images.set(inOneSpelling(tag), [build]);
    if (isPushed === false || isByDigest) return build;
    if (isPushed === undefined) this.leave(step, "only a run knows whether it pushes");
    for (const tag of tags) this.publish(step, tag, [build], doubt);
    return build;
  }

  find(reference: string): Build[] | undefined {
    const key = inOneSpelling(reference);
    return (
      this.images.get(key) ??
      this.ledger.pushed.get(key) ??
      this.ledger.earlier?.pushed.get(key) ??
      this.ledger.earlier?.earlier?.pushed.get(key)
    );
  }

  publish(step: Step, reference: string, builds: Build[], doubt = step.doubt): void {
    const { name, tag } = partsOf(reference);
    if (!isValidName(name)) this.leave(step, `it publishes ${shown(name)}, which is no image's name`);
    // A tag with a slash in it fails the push, for that branch or git tag alone.
    if (isForTheJob(name) || !isValidName(name) || (isKnown(tag) && !/^\w[\w.-]*$/.test(tag))) return;
    this.ledger.pushed.set(`${name}:${tag}`, builds);
    this.ledger.publications.push({ name, tag, builds, step, doubt, rules: [...this.rules] });
  }

  /** Where a script got the digests in a way that was not followed, they are those that no tag has yet. */
  private untagged(step: Step): Build[] {
    const tagged = this.ledger.publications.filter((each) => each.step.id !== step.id).flatMap(({ builds }) => builds);
    const builds = this.ledger.builds.filter(
      (build) => build.step.job.workflow === this.job.workflow && !tagged.includes(build),
    );
    const isOfThisLeg = ({ step: { job } }: Build) =>
      Object.entries(this.job.matrix).every(
        ([key, value]) => !(key in job.matrix) || Bun.deepEquals(job.matrix[key], value),
      );
    return builds.filter(isOfThisLeg);
  }

  /** The builds behind the references. Where there are none, the step is left over. */
  sourcesOf(step: Step, references: string[]): Build[] {
    const isOpen = (reference: string) => !isKnown(reference) || reference.includes("*");
    const builds = [
      ...new Set(references.flatMap((each) => this.find(each) ?? (isOpen(each) ? this.untagged(step) : []))),
    ];
    if (references.length > 1) for (const each of references) this.ledger.merged.add(inOneSpelling(each));
    if (!builds.length)
      this.leave(step, `it publishes ${shown(references[0] ?? "an image")}, which no step here builds`);
    return builds;
  }

  /** Gives tags to one image, or to several as its platforms. */
  copy(step: Step, sources: string[], tags: string[], doubt = step.doubt): void {
    const builds = this.sourcesOf(step, sources);
    if (builds.length) for (const tag of tags) this.publish(step, tag, builds, doubt);
  }

  /** From a variable, or from a file that a step wrote a secret to. */
  private keyAt(key: string, step: Step, env: ReadonlyMap<string, string>): string | undefined {
    if (key.startsWith("env://")) return env.get(key.slice("env://".length));
    return this.job.disk.written.get(posix.resolve(step.folder, key))?.trim();
  }

  sign(step: Step, references: string[], key: string | undefined, env: ReadonlyMap<string, string>): void {
    const own = this.ledger.publications.filter((each) => each.step.job.workflow === this.job.workflow);
    const named = (reference: string) =>
      own
        .filter(({ name }) => !isKnown(repositoryOf(reference)) || name === partsOf(reference).name)
        .flatMap(({ builds }) => builds);
    const builds = references.flatMap(
      (reference) => this.ledger.pushed.get(inOneSpelling(reference)) ?? named(reference),
    );
    const secrets = {
      cosign_private_key: key && this.keyAt(key, step, env),
      cosign_password: env.get("COSIGN_PASSWORD"),
    };
    const given = Object.entries(secrets).filter((entry): entry is [string, string] => Boolean(key && entry[1]));
    if (builds.length) this.ledger.signatures.push({ builds, key, secrets: Object.fromEntries(given) });
    else if (own.length) this.leave(step, "it signs something else than the images");
  }
}
