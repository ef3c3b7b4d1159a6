import { existsSync } from "node:fs";
import { dirname, relative } from "node:path";
import { log } from "../../../core/messages/log.ts";
import { run } from "../../../core/system/process.ts";
import { filesBelow } from "../files.ts";
import { withMakeTargets } from "../make.ts";
import { deservesChecks, filesByProject } from "../nested.ts";
import { type Action, AS_INSTALLED, type Checks, type Project, type Versions } from "../toolchain.ts";
import { inToolManagers, matching, pinAbove, pinIn } from "../versions/pins.ts";

const RUSTUP_FILES = [
  matching("rust-toolchain.toml", /^\s*channel\s*=\s*["']([^"']+)/m),
  matching("rust-toolchain", /^(?:\s*channel\s*=\s*["'])?([\w.-]+)["']?\s*$/m),
];
const PLACES = [...RUSTUP_FILES, ...inToolManagers("rust")];

function rustVersions(): Versions {
  const pin = pinIn(PLACES) ?? pinAbove(PLACES);
  return { versions: [pin?.typed.replace(/^latest$/, "stable") ?? AS_INSTALLED], source: pin?.file ?? "default" };
}

/** The toolchain that rustup takes here, whatever its default is. */
export const channelOfRustup = (): string | undefined => (pinIn(RUSTUP_FILES) ?? pinAbove(RUSTUP_FILES))?.typed;

function variablesFor(version: string): Record<string, string> {
  // The file's own is left to the file, which also names components.
  return channelOfRustup() === version ? {} : { RUSTUP_TOOLCHAIN: version };
}

/** The folders of the packages in the workspace that `cwd` is in. None where Cargo refuses the manifest. */
async function membersAt(cwd: string, env: Action["env"]): Promise<string[]> {
  const { code, stdout } = await run(["cargo", "metadata", "--no-deps", "--format-version=1"], {
    cwd,
    env,
    quiet: true,
  });
  const packages: { manifest_path: string }[] = code === 0 ? JSON.parse(stdout).packages : [];
  return packages.map(({ manifest_path }) => relative(".", dirname(manifest_path)) || ".");
}

/** The root, and each workspace or package below it that is no member of an earlier one. */
async function workspaces(env: Action["env"]): Promise<string[]> {
  const below = [...filesByProject("Cargo.toml", filesBelow("."))]
    .filter(([folder, files]) => folder !== "." && deservesChecks("rust", folder, files))
    .map(([folder]) => folder)
    .sort();
  const roots = ["."];
  const covered = new Set(below.length ? await membersAt(".", env) : []);
  for (const folder of below) {
    if (covered.has(folder)) continue;
    const members = await membersAt(folder, env);
    if (members.length) roots.push(folder);
    else
      log.warning(
        `${folder} is not checked, since Cargo cannot read it. Make it a member of the workspace, or exclude it.`,
      );
    for (const member of members) covered.add(member);
  }
  return roots;
}

function cargo(cwd: string, verb: string, ...flags: string[]): Action {
  const locked = existsSync(`${cwd}/Cargo.lock`) ? ["--locked"] : [];
  return { command: ["cargo", verb, "--workspace", ...locked, ...flags], cwd };
}

async function rustChecks(env: Action["env"]): Promise<Checks> {
  const roots = await workspaces(env);
  const ranNothing = (output: string) => !/^running [1-9]/m.test(output);
  return withMakeTargets({
    format: roots.map((cwd) => ({ command: ["cargo", "fmt", "--all", "--check"], cwd })),
    lint: roots.map((cwd) => cargo(cwd, "clippy", "--all-targets", "--", "--deny=warnings")),
    test: roots.map((cwd) => ({ ...cargo(cwd, "test"), ranNothing })),
    build: roots.map((cwd) => cargo(cwd, "build")),
  });
}

export const open = async (): Promise<Project> => ({
  packageManager: "cargo",
  versions: async () => rustVersions(),
  variablesFor,
  checks: ({ version }) => rustChecks(version ? variablesFor(version) : {}),
});
