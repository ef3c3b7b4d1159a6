import { cpSync, existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { log } from "../../core/messages/log.ts";
import { code } from "../../core/messages/markdown.ts";
import { count } from "../../core/messages/words.ts";
import { temporaryFolder } from "../../core/system/cleanup.ts";
import { callersToken } from "../../core/system/environment.ts";
import { mustRun, run } from "../../core/system/process.ts";
import { Repository } from "../../hosts/git/repository.ts";
import { detectPackageManager } from "./package-manager.ts";
import { dependenciesOf, type Package, readPackages } from "./packages.ts";

const SCRIPT = "codegen-drift-check";

/** Each after what it depends on. A cycle is cut where it closes. */
function inDependencyOrder(packages: Package[]): Package[] {
  const [seen, ordered] = [new Set<Package>(), [] as Package[]];
  function visit(member: Package): void {
    if (seen.size === seen.add(member).size) return;
    const needed = dependenciesOf(member);
    for (const other of packages) if (Object.hasOwn(needed, other.manifest.name ?? "")) visit(other);
    ordered.push(member);
  }
  packages.forEach(visit);
  return ordered;
}

/** Gives a function that stores the working tree as a tree, in an index and an object store of its own. */
async function snapshots(repository: Repository) {
  const [index = "", objects] = await repository.list([
    "rev-parse",
    "--path-format=absolute",
    "--git-path",
    "index",
    "--git-path",
    "objects",
  ]);
  const folder = temporaryFolder();
  const env = {
    GIT_INDEX_FILE: join(folder, "index"),
    GIT_OBJECT_DIRECTORY: join(folder, "objects"),
    GIT_ALTERNATE_OBJECT_DIRECTORIES: objects,
  };
  mkdirSync(env.GIT_OBJECT_DIRECTORY);
  // Git goes by the index's own date to know which files it cannot trust to be unchanged.
  if (existsSync(index)) cpSync(index, env.GIT_INDEX_FILE, { preserveTimestamps: true });
  return {
    async take() {
      await repository.text(["add", "--all"], { env });
      return repository.text(["write-tree"], { env });
    },
    diff: (...args: string[]) => repository.list(["diff-tree", "-r", "--no-renames", ...args], { env }),
  };
}

export async function checkDrift() {
  const packages = await readPackages();
  const generating = inDependencyOrder(packages).filter(({ manifest }) => manifest.scripts?.[SCRIPT]);
  if (!generating.length) return { outputs: { files: [] }, report: `No package has the script ${SCRIPT}.` };
  const manager = detectPackageManager(packages.find(({ folder }) => folder === ".")?.manifest);
  if (!existsSync("node_modules")) await log.group("Install", () => mustRun(manager.install, { env: callersToken() }));

  // Compared with how the tree was, not with HEAD, so that a laptop's uncommitted work is no drift.
  const { take, diff } = await snapshots(await Repository.require());
  const before = await take();
  const failing: string[] = [];
  for (const { folder } of generating) {
    const generate = () => run([...manager.command, "run", SCRIPT], { cwd: folder, env: callersToken() });
    const { code: status } = await log.group(`${SCRIPT} in ${folder}`, generate);
    if (status) failing.push(folder);
  }
  const after = await take();
  const [files, patch] = [await diff("-z", "--name-only", before, after), await diff("-p", before, after)];
  for (const file of files.slice(0, 9))
    log.error(`${SCRIPT} changes this file. Run it, and commit the result.`, { file });
  if (failing.length) log.error(`${SCRIPT} failed in ${failing.join(", ")}.`);
  const headline = files.length
    ? `Generating changes ${count(files.length, "file")}.`
    : `${count(generating.length, "package")} generated no change.`;
  return {
    outputs: { files },
    report: [headline, ...patch].join("\n"),
    summary: () => [`${headline} ${files.map(code).join(", ")}`, "", ...patch.map((line) => `    ${line}`)].join("\n"),
    failed: files.length + failing.length > 0,
  };
}
