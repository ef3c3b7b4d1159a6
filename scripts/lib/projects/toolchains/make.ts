import { existsSync } from "node:fs";
import { run } from "../../core/system/process.ts";
import { type Absent, type Action, type Checks, USUAL_CHECKS } from "./toolchain.ts";

export interface Makefile {
  target(name: string, required?: boolean): Action | Absent;
  has(name: string): boolean;
  /** Its variables and rules, as make prints them. */
  database: string;
}

export const hasMakefile = (): boolean => ["GNUmakefile", "makefile", "Makefile"].some((name) => existsSync(name));

/** Asks make itself, so that included files count. */
export async function readMakefile(): Promise<Makefile> {
  const database = hasMakefile()
    ? (await run(["make", "-pRrq", ":"], { quiet: true, env: { LC_ALL: "C" } })).stdout
    : "";
  // A name that only .PHONY lists is in the database too, but with neither recipe nor prerequisites.
  const rules = database
    .split(/\n\n+/)
    .filter((rule) => !rule.includes("# Not a target") && /^\t|^[\w-]+::? +[^\s=]/m.test(rule));
  const targets = new Set(rules.map((rule) => /^([\w-]+):/m.exec(rule)?.[1]));
  return {
    database,
    has: (name) => targets.has(name),
    target: (name, required) =>
      targets.has(name) ? { command: ["make", name] } : { missing: `the Makefile has no target ${name}`, required },
  };
}

/** A language's usual checks, with the make target of the same name in place of each that has one. */
export async function withMakeTargets(usual: Checks, makefile?: Makefile): Promise<Checks> {
  const { has, target } = makefile ?? (await readMakefile());
  return Object.fromEntries(USUAL_CHECKS.map((name) => [name, (!has(name) && usual[name]) || target(name)]));
}
