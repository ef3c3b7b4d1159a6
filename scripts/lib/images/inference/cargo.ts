import { posix } from "node:path";
import { recordAt, textAt } from "../../core/files/data.ts";
import { literalMatcher } from "../../core/paths/matcher.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";
import { binariesOf, type Crate, cratesIn, manifestIn, pathDependenciesOf, workspaceOf } from "./cargo-workspace.ts";
import { type Checkout, inside, type Source } from "./checkout.ts";
import type { Mentions } from "./mentions.ts";
import type { Narrowing } from "./narrowing.ts";
import { isWithin, quotedPathsIn, upwardPathsIn } from "./references.ts";

/** Cargo builds what is in these only when it is asked to. */
const OTHER_TARGETS = /^(tests|benches|examples)\//;
/** Only such code reads files while it is compiled. */
const READS_FILES =
  /include(_str|_bytes|_dir)?!|#\[(path|folder|template|grammar)\b|(migrate|embed\w*|i18n|query_file\w*)!|CARGO_MANIFEST_DIR/;

class Crates {
  readonly needed = new Set<string>();
  readonly sources: Source[] = [];

  constructor(
    private readonly checkout: Checkout,
    private readonly all: Crate[],
  ) {}

  /** The innermost. */
  ownerOf(path: string): Crate | undefined {
    return this.all.filter(({ folder }) => isWithin(folder, path)).sort((a, b) => b.folder.length - a.folder.length)[0];
  }

  add(folder: string): void {
    if (this.needed.has(folder)) return;
    this.needed.add(folder);
    const manifest = manifestIn(this.checkout, folder);
    const name = textAt(recordAt(manifest, "package"), "name");
    if (!name) throw new Unresolved(`there is no crate in ${folder || "the root"}`);
    const crate = { name, folder, manifest };
    // A crate at the root shares its folder with all else in the repository.
    const own = literalMatcher(folder || "src", "folder");
    const isCompiled = (path: string) =>
      own.test(path) &&
      !OTHER_TARGETS.test(posix.relative(folder, path)) &&
      (this.ownerOf(path)?.folder ?? folder) === folder;
    const matcher = { ...own, test: isCompiled };
    this.sources.push({ label: `the crate ${name}`, matcher });
    const script = textAt(recordAt(manifest, "package"), "build")?.replace(/^(true|false)$/, "build.rs") ?? "build.rs";
    const files = this.checkout.files.select(matcher).filter((path) => path.endsWith(".rs"));
    for (const file of new Set([...files, posix.join(folder, script)]))
      this.addFilesNamedIn(file, crate, file === posix.join(folder, script));
    const targets = [recordAt(manifest, "lib"), ...[recordAt({ manifest }, "manifest").bin ?? []].flat()];
    for (const path of targets.flatMap((target) => textAt(target, "path") ?? []))
      this.addPath(posix.join(folder, path, ".."), inside(folder, "Cargo.toml"), crate);
    for (const dependency of pathDependenciesOf(this.checkout, crate)) this.add(dependency);
  }

  private addFilesNamedIn(file: string, crate: Crate, isBuildScript: boolean): void {
    const text = this.checkout.read(file) ?? "";
    if (!isBuildScript && !READS_FILES.test(text)) return;
    const folders = [
      posix.dirname(file),
      crate.folder,
      ...(isBuildScript ? [workspaceOf(this.checkout, crate) ?? ""] : []),
    ];
    for (const path of new Set([...upwardPathsIn(text, folders), ...quotedPathsIn(text, folders)]))
      this.addPath(path, file, crate);
  }

  /** A folder above the crate is named for much else than to read all of it. */
  private addPath(path: string, from: string, crate: Crate): void {
    const matcher = literalMatcher(path, "either");
    if (path !== "." && !isWithin(path, crate.folder) && this.checkout.files.some(matcher))
      this.sources.push({ label: `${path}, which ${from} names`, matcher });
  }
}

/** Knows the crates that a Dockerfile builds, and the others. Throws Unresolved. */
export function cargoNarrowing(checkout: Checkout, context: string, names: string[], mentions: Mentions): Narrowing {
  const all = cratesIn(checkout, context);
  const crates = new Crates(checkout, all);
  const missing = names.find((name) => !all.some((crate) => crate.name === name));
  if (missing) throw new Unresolved(`there is no crate ${missing}`);
  // The list may have fallen behind the Dockerfile.
  const isBuilt = (crate: Crate) =>
    names.includes(crate.name) || binariesOf(checkout, crate).some((binary) => mentions.has(`release/${binary}`));
  for (const { folder } of all.filter(isBuilt)) crates.add(folder);

  function isOthers(path: string): boolean {
    const owner = crates.ownerOf(path);
    // Every member's manifest takes part in choosing versions and features.
    if (!owner || posix.basename(path) === "Cargo.toml") return false;
    const inCrate = posix.relative(owner.folder, path);
    if (OTHER_TARGETS.test(inCrate)) return !mentions.has("--example") && !mentions.has("--examples");
    const isWorkspaceRoot = owner.folder === context;
    return !crates.needed.has(owner.folder) && (!isWorkspaceRoot || inCrate.startsWith("src/"));
  }
  return { tools: ["cargo"], sources: crates.sources, isOthers };
}
