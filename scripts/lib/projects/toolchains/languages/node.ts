import { resolve } from "node:path";
import { detectPackageManager, type PackageManager } from "../../workspaces/package-manager.ts";
import { type Manifest, type Package, readPackages } from "../../workspaces/packages.ts";
import type { Absent, Action, Checks, Project } from "../toolchain.ts";
import { nodeVersions, spellNode } from "../versions/node.ts";

const OTHER_TEST_NAMES = [
  "test:ci",
  "test:unit",
  "test:run",
  "test-ci",
  "test-unit",
  "unit-test",
  "unit",
  "tests",
  "jest",
  "vitest",
];
/** These wait for a person, change files, or need a browser or a running system. */
const NO_PLAIN_TEST = /watch|debug|dev|ui|open|update|e2e|integration|browser|cypress|playwright|cov/;

/** The scripts that run a package's tests. `npm init` writes one that only says there are none. */
export function testScriptsOf({ scripts = {} }: Manifest): string[] {
  const usual = ["test", ...OTHER_TEST_NAMES].find((name) => scripts[name] && !/no test specified/.test(scripts[name]));
  return usual ? [usual] : Object.keys(scripts).filter((name) => name.startsWith("test:") && !NO_PLAIN_TEST.test(name));
}

/** The root's, or else those of each member of its workspace. */
export function testsAmong(packages: Package[]): { folder: string; name: string }[] {
  const all = packages.flatMap(({ folder, manifest }) => testScriptsOf(manifest).map((name) => ({ folder, name })));
  const ofRoot = all.filter(({ folder }) => folder === ".");
  return ofRoot.length ? ofRoot : all;
}

function nodeChecks(packages: Package[], root: Manifest | undefined, { command }: PackageManager): Checks {
  function script(name: string, ...preferred: string[]): Action | Absent {
    const found = [...preferred, name].find((each) => root?.scripts?.[each]);
    return found
      ? { command: [...command, "run", found] }
      : { missing: `package.json has no script ${name}`, required: name === "lint" };
  }
  // A Yarn that the repository holds is named from its root.
  const fromAnywhere = command.map((word) => (/\.c?js$/.test(word) ? resolve(word) : word));
  const tests = testsAmong(packages).map(({ folder, name }) => ({
    command: [...(folder === "." ? command : fromAnywhere), "run", name],
    cwd: folder,
  }));
  return {
    format: script("format", "format:check"),
    lint: script("lint"),
    typecheck: script("typecheck"),
    test: tests.length ? tests : script("test"),
    build: script("build"),
  };
}

export async function open(): Promise<Project> {
  const packages = await readPackages();
  const root = packages.find(({ folder }) => folder === ".")?.manifest;
  return {
    packageManager: detectPackageManager(root).name,
    versions: async () => nodeVersions(root),
    spell: (typed) => ({ versions: typed.map(spellNode) }),
    install: async ({ path }) => ({ command: detectPackageManager(root, path).install }),
    checks: async ({ path }) => nodeChecks(packages, root, detectPackageManager(root, path)),
  };
}
