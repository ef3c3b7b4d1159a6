import intersects from "semver/ranges/intersects";
import minVersion from "semver/ranges/min-version";
import validRange from "semver/ranges/valid";
import { detectPackageManager } from "../../workspaces/package-manager.ts";
import { readPackages } from "../../workspaces/packages.ts";
import type { Absent, Action, Project, Versions } from "../toolchain.ts";
import { ONLY_LINE, toolVersion, versionFrom } from "../version-files.ts";

export const DEFAULT_NODE = 24;

/** `engines` says where the package runs, and its tools often need more. So: the default, or the nearest long-term line. */
function versionWithin(typed: string | undefined): Versions {
  const range = typed && validRange(typed);
  if (!range) return { versions: [`${DEFAULT_NODE}`], source: "default" };
  const lines = Array.from({ length: DEFAULT_NODE / 2 }, (_, at) => DEFAULT_NODE - 2 * at);
  const major = lines.find((line) => intersects(range, `${line}.x`)) ?? minVersion(range)?.major ?? DEFAULT_NODE;
  const [, narrower] = /^[~=v]*(\d+\.\d+(\.\d+)?)$/.exec(typed.trim().replace(/^(~\d+\.\d+).*|\.x$/, "$1")) ?? [];
  return { versions: [narrower ?? `${major}`], source: "package.json" };
}

export async function open(): Promise<Project> {
  const root = (await readPackages()).find(({ folder }) => folder === ".")?.manifest;
  const manager = detectPackageManager(root);
  function script(name: string, ...preferred: string[]): Action | Absent {
    const found = [...preferred, name].find((each) => root?.scripts?.[each]);
    return found
      ? { command: [...manager.command, "run", found] }
      : { missing: `package.json has no script ${name}`, required: name === "lint" };
  }
  return {
    packageManager: manager.name,
    async versions() {
      const pinned = versionFrom([[".nvmrc", ONLY_LINE], [".node-version", ONLY_LINE], toolVersion("nodejs")], "");
      return pinned.source === "default" ? versionWithin(root?.engines?.node) : pinned;
    },
    install: async () => ({ command: manager.install }),
    checks: async () => ({
      format: script("format", "format:check"),
      lint: script("lint"),
      typecheck: script("typecheck"),
      test: script("test"),
      build: script("build"),
    }),
  };
}
