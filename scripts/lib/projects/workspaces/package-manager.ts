import { existsSync } from "node:fs";
import { readTextFile } from "../../core/files/text-file.ts";
import { UsageError } from "../../core/messages/errors.ts";
import type { Manifest } from "./packages.ts";

const LOCKFILES = {
  pnpm: ["pnpm-lock.yaml"],
  bun: ["bun.lock", "bun.lockb"],
  yarn: ["yarn.lock"],
  npm: ["package-lock.json", "npm-shrinkwrap.json"],
};

type ManagerName = keyof typeof LOCKFILES;

export interface PackageManager {
  name: ManagerName;
  /** Yarn 2 or later. */
  isBerry: boolean;
  /** What starts it. */
  command: string[];
  /** Installs exactly what the lockfile says, where there is one. */
  install: string[];
  /** Brings the lockfile in line with the manifests. Absent where there is none, or it holds no workspace versions. */
  refreshLockfile?: string[];
}

const isManager = (name: string): name is ManagerName => Object.hasOwn(LOCKFILES, name);
const isLocked = (name: ManagerName) => LOCKFILES[name].some((file) => existsSync(file));

/** A manager that the machine lacks is fetched by npx, so that no set-up step is needed. */
function commandFor(name: ManagerName, version: string | undefined, path: string | undefined): string[] {
  const vendored = name === "yarn" && /^yarnPath: *["']?([^"'\s]+)/m.exec(readTextFile(".yarnrc.yml")?.text ?? "")?.[1];
  if (vendored && existsSync(vendored)) return ["node", vendored];
  // Yarn 2 and later are not on npm, and Yarn 1 refuses to stand in for them.
  if (name === "yarn" && version && !version.startsWith("1."))
    return Bun.which("corepack") ? ["corepack", "yarn"] : ["npx", "--yes", "corepack", "yarn"];
  return Bun.which(name, { PATH: path }) ? [name] : ["npx", "--yes", `${name}@${version ?? "latest"}`];
}

/** For the current folder: `packageManager`, else the lockfile, else npm. */
export function detectPackageManager(root: Manifest | undefined, path = process.env.PATH): PackageManager {
  const [, declared, version] = /^([^@]+)(?:@([^+]+))?/.exec(root?.packageManager ?? "") ?? [];
  const byFiles =
    (Object.keys(LOCKFILES) as ManagerName[]).find(isLocked) ?? (existsSync("pnpm-workspace.yaml") ? "pnpm" : "npm");
  const name = declared ?? byFiles;
  if (!isManager(name))
    throw new UsageError(`packageManager must be npm, pnpm, yarn or bun, got ${name}.`, { file: "package.json" });
  const command = commandFor(name, version, path);
  const isBerry = name === "yarn" && (command.includes("corepack") || existsSync(".yarnrc.yml"));
  const frozen = name === "npm" ? ["ci"] : ["install", isBerry ? "--immutable" : "--frozen-lockfile"];
  const loose = ["install", ...(name === "pnpm" ? ["--no-frozen-lockfile"] : [])];
  const lockOnly = {
    npm: "--package-lock-only",
    pnpm: "--lockfile-only",
    bun: "--lockfile-only",
    yarn: isBerry && "--mode=update-lockfile",
  }[name];
  const refreshLockfile = isLocked(name) && lockOnly ? [...command, ...loose, lockOnly] : undefined;
  return { name, isBerry, command, install: [...command, ...(isLocked(name) ? frozen : loose)], refreshLockfile };
}
