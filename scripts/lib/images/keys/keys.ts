// An image's input key is a hash of everything that decides its content, and of nothing else.
import { literalMatcher } from "../../core/paths/matcher.ts";
import { matchPatterns, readPattern } from "../../core/paths/patterns.ts";
import type { Repository } from "../../hosts/git/repository.ts";
import { usesOf } from "../building/bases.ts";
import { contextName } from "../dockerfile/needs.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";
import { Checkout, inside, repositoryPath } from "../inference/checkout.ts";
import { filesBySource, inferrer } from "../inference/infer.ts";
import { type Catalog, ownPatterns, sharedPatterns } from "../plan/catalog.ts";
import { basesOf, type Target } from "../plan/target.ts";
import { Contents } from "./contents.ts";
import { pinned } from "./outside-bases.ts";
import { recipeOf } from "./recipe.ts";

/** Raised whenever equal inputs would give another image than before, or a key came to mean something else. */
const FORMAT = 1;

interface Inputs {
  /** Of all the parts. A key is this with the platforms. */
  hash: string;
  /** A short hash of each, by a name for people, to tell which one differs. */
  parts: Record<string, string>;
  /** What the build has to use for each outside base, so that it is the one that was hashed. */
  pins: Record<string, string>;
}

/** Or why there is no key. */
type Keyed = Inputs | string;

export const hashOf = (...texts: unknown[]): string => Bun.SHA256.hash(JSON.stringify(texts), "hex");

export const keyOf = ({ hash }: Inputs, platforms: readonly string[]): string => hashOf(hash, platforms.toSorted());

export class Keys {
  private readonly known = new Map<string, Promise<Keyed>>();
  private readonly memory = new Map<string, unknown>();
  private readonly infer;

  private constructor(
    private readonly root: string,
    private readonly catalog: Catalog,
    private readonly contents: Contents,
    private readonly salt?: string,
  ) {
    this.infer = inferrer(root, contents.files, this.memory);
  }

  static async open(repository: Repository, catalog: Catalog, salt?: string): Promise<Keys> {
    return new Keys(repository.folder, catalog, await Contents.read(repository), salt);
  }

  of(target: Target): Promise<Keyed> {
    return this.known.getOrInsertComputed(target.name, () =>
      this.inputsOf(target).catch((error) => (error instanceof Unresolved ? error.message : Promise.reject(error))),
    );
  }

  /** The files of its suites, by their place in the repository. Throws Unresolved. */
  suitesOf({ fields }: Target): Promise<string> {
    const root = repositoryPath(`${fields.test_context || fields.context || fields.ko_working_directory || "."}`);
    // Suites share helpers, so all of the folder counts.
    return this.contents.describe(
      fields.tests?.length ? this.contents.files.select(literalMatcher(inside(root, "tests"), "folder")) : [],
    );
  }

  private async filesOf(target: Target): Promise<Map<string, string[]>> {
    const { files } = this.contents;
    const inference = await this.infer(target.fields);
    if (inference.widened) throw new Unresolved(inference.widened);
    if (inference.sources.some(({ matcher }) => matcher.test(".git/HEAD")))
      throw new Unresolved("it copies .git, which every commit changes; list that in .dockerignore");
    const declared = [ownPatterns(target) ?? [], sharedPatterns(this.catalog, target)].flat();
    const matched = declared.flatMap(({ patterns }) =>
      matchPatterns(
        patterns.map((text) => readPattern(text, [files])),
        files,
      ),
    );
    const bySource = filesBySource(inference, files);
    return matched.length
      ? bySource.set(
          "its declared paths",
          matched.flatMap((match) => match.files),
        )
      : bySource;
  }

  private async inputsOf(target: Target): Promise<Inputs> {
    const files = await this.filesOf(target);
    const { parts, images } = await recipeOf(new Checkout(this.root, this.contents.files, this.memory), target.fields);
    for (const [label, paths] of files) parts.set(label, await this.contents.describe(paths));
    const outside = new Set(images);
    for (const name of basesOf(target)) {
      const base = await this.of(
        this.catalog.targets.find((each) => each.section === "images" && each.name === name) as Target,
      );
      if (typeof base === "string") throw new Unresolved(`its base ${name} has no key`);
      parts.set(`the image ${name}`, base.hash);
      for (const use of target.fields.mode === "ko" ? images : usesOf(name, images)) outside.delete(use);
    }
    const pins: Inputs["pins"] = {};
    for (const { name, reference } of outside) {
      pins[contextName(name)] = await pinned(reference);
      parts.set(`the base ${reference}`, await pinned(reference));
    }
    if (this.salt) parts.set("the salt", this.salt);
    const hashes = [...parts]
      .map(([name, text]) => [name, Bun.SHA256.hash(text, "hex")] as const)
      .sort(([a], [b]) => (a < b ? -1 : 1));
    return {
      hash: hashOf(FORMAT, hashes),
      parts: Object.fromEntries(hashes.map(([name, hash]) => [name, hash.slice(0, 8)])),
      pins,
    };
  }
}
