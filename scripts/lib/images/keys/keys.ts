// An image's input key is a hash of everything that decides its content, and of nothing else.
import { literalMatcher } from "../../core/paths/matcher.ts";
import { matchPatterns, readPattern } from "../../core/paths/patterns.ts";
import type { Repository } from "../../hosts/git/repository.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";
import { Checkout, inside, repositoryPath } from "../inference/checkout.ts";
import { filesBySource, infer } from "../inference/infer.ts";
import { Contents } from "./contents.ts";
import { basesInRegistries, type OutsideBases } from "./outside-bases.ts";
import { recipeOf } from "./recipe.ts";
import type { KeySubject } from "./subject.ts";

/** Raised whenever equal inputs would give another image than before, or a key came to mean something else. */
const FORMAT = 2;

export interface Inputs {
  kind: "keyed";
  /** Of all the parts. A key is this with the platforms. */
  hash: string;
  /** A short hash of each, by a name for people, to tell which one differs. */
  parts: Record<string, string>;
  /** By reference: what the build has to use for each image from elsewhere, so that it is the one that was hashed. */
  pins: Record<string, string>;
  outsideBases: string[];
  files: string[];
}

export type Keyed = Inputs | { kind: "unkeyed"; reason: string };

interface Settings {
  salt?: string;
  /** This machine builds too, so its tools count. */
  withLocalTools: boolean;
  bases?: OutsideBases;
}

export const hashOf = (...texts: unknown[]): string => Bun.SHA256.hash(JSON.stringify(texts), "hex");

export const keyOf = ({ hash }: Inputs, platforms: readonly string[]): string => hashOf(hash, platforms.toSorted());

function asUnkeyed(error: unknown): Keyed {
  if (error instanceof Unresolved) return { kind: "unkeyed", reason: error.message };
  throw error;
}

/** The keys of a repository's images, from its working tree as it was when this was opened. */
export class Keys {
  private readonly known = new Map<string, Promise<Keyed>>();
  private readonly memory = new Map<string, unknown>();
  private ignored?: ReturnType<Contents["ignored"]>;

  private constructor(
    private readonly repository: Repository,
    private readonly subjects: KeySubject[],
    private readonly contents: Contents,
    private readonly settings: Required<Pick<Settings, "bases">> & Settings,
  ) {}

  static async open(repository: Repository, subjects: KeySubject[], settings: Settings): Promise<Keys> {
    const bases = settings.bases ?? basesInRegistries();
    return new Keys(repository, subjects, await Contents.read(repository), { ...settings, bases });
  }

  /** Good for finding a record. Before one is written, `confirmed` has to agree. */
  of(name: string): Promise<Keyed> {
    return this.known.getOrInsertComputed(name, () => this.inputsOf(this.subject(name)).catch(asUnkeyed));
  }

  /** The same, after a look into the images that it starts from. */
  async confirmed(name: string): Promise<Keyed> {
    const keyed = await this.of(name);
    if (keyed.kind === "unkeyed") return keyed;
    for (const base of this.subject(name).dependsOn) {
      if ((await this.confirmed(base.name)).kind === "unkeyed")
        return { kind: "unkeyed", reason: `its base ${base.name} has no key` };
    }
    const looks = keyed.outsideBases.map((reference) => this.settings.bases.refuseOnBuild(reference));
    return Promise.all(looks).then(() => keyed, asUnkeyed);
  }

  /** Whether the working tree still is what the key was made of, and has been all along. */
  async stillHolds(name: string): Promise<boolean> {
    const before = await this.of(name);
    if (before.kind === "unkeyed" || this.contents.wasWritten(before.files)) return false;
    // Its prepare has added files since, as it should.
    if (this.subject(name).prepare) return true;
    if (this.contents.hasSamePaths()) return true;
    const now = await (await Keys.open(this.repository, this.subjects, this.settings)).of(name);
    return now.kind === "keyed" && now.hash === before.hash;
  }

  /** The files of the suites in that context, as text. They share helpers, so all of the folder counts. Throws Unresolved. */
  suitesIn(context: string): string {
    const folder = inside(repositoryPath(context), "tests");
    return this.contents.describe(this.contents.files.select(literalMatcher(folder, "folder")));
  }

  private subject(name: string): KeySubject {
    const found = this.subjects.find((each) => each.name === name);
    if (!found) throw new Error(`There is no image ${name}.`);
    return found;
  }

  private checkout(): Checkout {
    return new Checkout(this.repository.folder, this.contents.files, this.memory);
  }

  /** By what asks for them. */
  private async filesOf({ source, hashed, prepare }: KeySubject): Promise<Map<string, string[]>> {
    const { files, folders } = this.contents;
    const inference = await infer(this.checkout(), source, "key");
    if (inference.widened) throw new Unresolved(inference.widened);
    if (inference.sources.some(({ matcher }) => matcher.test(".git/HEAD")))
      throw new Unresolved("it copies .git, which every commit changes; list that in .dockerignore");

    const bySource = filesBySource(inference, files);
    for (const { label, matcher } of inference.sources.filter(({ isCopy }) => isCopy))
      bySource.set(label, [...(bySource.get(label) ?? []), ...folders.select(matcher)]);
    const declared = [hashed.ownPaths ?? [], ...hashed.sharedPaths].flatMap((list) => {
      const patterns = list.map((text) => readPattern(text, [files]));
      return matchPatterns(patterns, files).flatMap((match) => match.files);
    });
    if (declared.length) bySource.set("its declared paths", declared);
    if (!prepare) return bySource;

    // What prepare makes counts by its sources, whether an earlier run has left it here or not.
    if (!hashed.ownPaths) bySource.set("the sources of its prepare", files.paths);
    this.ignored ??= this.contents.ignored();
    const isIgnored = await this.ignored;
    const isSource = (path: string) => files.has(path) && !isIgnored(path);
    return new Map([...bySource].map(([label, paths]) => [label, paths.filter(isSource)]));
  }

  private async inputsOf(subject: KeySubject): Promise<Inputs> {
    const files = await this.filesOf(subject);
    const { parts, outsideBases, frontends } = await recipeOf(this.checkout(), subject, this.settings.withLocalTools);
    for (const [label, paths] of files) if (paths.length) parts.set(label, this.contents.describe(paths));
    for (const { name } of subject.dependsOn) {
      const base = await this.of(name);
      if (base.kind === "unkeyed") throw new Unresolved(`its base ${name} has no key`);
      parts.set(`the image ${name}`, base.hash);
    }
    const references = [...outsideBases, ...frontends];
    const pins = await Promise.all(
      references.map(async (each) => [each, await this.settings.bases.pin(each)] as const),
    );
    for (const [reference, pin] of pins)
      parts.set(`the ${frontends.has(reference) ? "frontend" : "base"} ${reference}`, pin);
    if (this.settings.salt) parts.set("the salt", this.settings.salt);

    const hashes = [...parts]
      .map(([name, text]) => [name, Bun.SHA256.hash(text, "hex")] as const)
      .sort(([a], [b]) => (a < b ? -1 : 1));
    return {
      kind: "keyed",
      hash: hashOf(FORMAT, hashes),
      parts: Object.fromEntries(hashes.map(([name, hash]) => [name, hash.slice(0, 8)])),
      pins: Object.fromEntries(pins),
      outsideBases: [...outsideBases],
      files: [...files.values()].flat(),
    };
  }
}
