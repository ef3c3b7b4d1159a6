// What would keep a file from rebuilding an image.
import { posix } from "node:path";
import { FileSet } from "../../core/paths/file-set.ts";
import { examine } from "../checks/faults.ts";
import { narrowingFields } from "../discovery/narrowing/fields.ts";
import { unlessUnresolved } from "../dockerfile/unresolved.ts";
import { type Checkout, inside } from "../inference/checkout.ts";
import { dockerBuildOf, readEntry } from "../inference/entry.ts";
import { filesBySource, inferrer } from "../inference/infer.ts";
import type { Target } from "../plan/target.ts";
import type { FileReason, FileTally } from "./tally.ts";

/** No build does without these. */
const ESSENTIAL =
  /(^|\/)(go\.(mod|sum|work)|Cargo\.(toml|lock)|package(-lock)?\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?|uv\.lock|poetry\.lock|pyproject\.toml|requirements\.txt|pom\.xml|composer\.(json|lock)|Gemfile(\.lock)?|\.dockerignore)$/;
const CODE =
  /(?<![._](test|spec))\.([cm]?[jt]sx?|vue|svelte|go|rs|py|rb|php|java|kt|cs|fs|c|cc|cpp|h|exs?|s?css|html)$/;
/** A folder that can go as a whole. */
const ASIDE = /^(.*?(^|\/)(\.github|docs?|tests?|e2e|__tests__|examples?|charts?|helm|k8s))\//;

export class Remedies {
  private readonly infer;
  private readonly unused = new Map<Target, Promise<{ fields: object; reads(path: string): boolean }>>();

  constructor(private readonly checkout: Checkout) {
    this.infer = inferrer(checkout.root, checkout.files);
  }

  /** The narrowing fields that the entry could have and has not, and what it would read with them. */
  private async narrowingFor({ fields }: Target) {
    const entry = readEntry(fields);
    const build = entry.mode === "build" ? unlessUnresolved(() => dockerBuildOf(entry)) : undefined;
    const needs = build && unlessUnresolved(() => examine(this.checkout, build).needs);
    const possible = build && needs ? await narrowingFields(this.checkout, build.context, needs) : {};
    const missing = Object.fromEntries(Object.entries(possible).filter(([field]) => !(field in fields)));
    const inference = Object.keys(missing).length ? await this.infer({ ...fields, ...missing }) : undefined;
    return {
      fields: missing,
      reads: (path: string) => !inference || filesBySource(inference, new FileSet({ paths: [path] })).size > 0,
    };
  }

  private ignoreLine(path: string, { fields }: Target): string | undefined {
    const build = unlessUnresolved(() => dockerBuildOf(readEntry(fields)));
    const inContext = build && posix.relative(build.context, path);
    if (!build || !inContext || inContext.startsWith("..") || ESSENTIAL.test(path) || path === build.dockerfile)
      return undefined;
    if (CODE.test(path) && !ASIDE.test(inContext)) return undefined;
    const own = `${build.dockerfile}.dockerignore`;
    const file = this.checkout.files.has(own) ? own : inside(build.context, ".dockerignore");
    return `the line ${ASIDE.exec(inContext)?.[1] ?? inContext} in ${file}`;
  }

  private async remedyFor(path: string, target: Target, { key, pattern }: FileReason): Promise<string | undefined> {
    if (key !== "inferred") return pattern === path ? `taking it out of ${key}` : `"!${path}" in ${key}`;
    if (pattern.includes("no paths")) return `"paths" for ${target.name}`;
    const narrowing = await this.unused.getOrInsertComputed(target, () => this.narrowingFor(target));
    if (!narrowing.reads(path))
      return `${JSON.stringify(narrowing.fields).slice(1, -1).replace(":", ": ")} for ${target.name}`;
    // Only what comes along with a folder can be left out. What is named, or compiled, is needed.
    const [, copied] = /^(\S+) in /.exec(pattern) ?? [];
    const comesAlong = copied
      ? posix.basename(copied) !== posix.basename(path)
      : /^the (workspace package|project) /.test(pattern);
    return comesAlong ? this.ignoreLine(path, target) : undefined;
  }

  async of({ path, readers }: FileTally): Promise<string[]> {
    const all = await Promise.all([...readers].map(([target, reason]) => this.remedyFor(path, target, reason)));
    const remedies = [...new Set(all.filter((remedy) => remedy !== undefined))];
    // Images may share an ignore file, and the line would take the file from one that needs it.
    return all.includes(undefined) ? remedies.filter((remedy) => !remedy.startsWith("the line")) : remedies;
  }

  /** Whether every commit changes what its build is given. */
  async copiesGit({ fields }: Target): Promise<boolean> {
    const { sources } = await this.infer(fields);
    return sources.some(({ matcher }) => matcher.test(".git/HEAD"));
  }
}
