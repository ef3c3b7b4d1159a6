// The caller's inputs for what a job of the repository's own does around its commands.
import { stringify } from "yaml";
import { isRecord, recordAt, textAt } from "../../core/files/data.ts";
import { readRecord } from "../../core/files/data-file.ts";
import { textOfFile } from "../../core/files/text-file.ts";
import { SERVICE_KEYS } from "../../projects/services/settings.ts";
import { WORKSPACE } from "../../projects/shell/disk.ts";
import { firstUnknown, isKnown, shown } from "../../projects/shell/unknown.ts";
import { requirementFor } from "../../projects/toolchains/languages/python-dependencies.ts";
import { channelOfRustup } from "../../projects/toolchains/languages/rust.ts";
import { isTooOld } from "../../projects/toolchains/versions/python.ts";
import type { OwnCommand, OwnJob } from "./own-job.ts";
import { askProject, type Project } from "./projects.ts";
import { isFixed } from "./script-text.ts";

/** The runner or the caller sets these, or they only serve steps that are not carried over. */
const NEEDLESS_VARIABLE =
  /^(CI|UV_PYTHON|UV_SYSTEM_PYTHON|CARGO_TERM_COLOR|FORCE_COLOR|(CODECOV|COVERALLS|SONAR|SCCACHE)_\w+|RUSTC_WRAPPER)$/;
/** No runner has these, and no dependency brings them. */
const FETCHED_WHEN_CALLED = /^(pnpm|yarn|bun|uvx?|poetry|pdm|hatch|pipenv|just|task)$/;
const PIP_INSTALL = /^(\S*python[\d.]* -m )?pip3? install\b|^uv pip (install|sync)\b.* --system\b/;
/** The newest pnpm that writes each version of the lockfile. */
const PNPM_OF_LOCKFILE: Record<string, string> = { "5.3": "6", "5.4": "7", "6.0": "8", "6.1": "8" };

/** In a job's container a service is reached by its name, and here on localhost. */
function withLocalServices(value: string, { job, services }: OwnJob): string {
  if (!job.settings.container) return value;
  const names = Object.keys(services).map(RegExp.escape).join("|");
  return names ? value.replace(new RegExp(`(?<=@|//)(${names})(?=:\\d|/|$)`), "localhost") : value;
}

/** With only the variables that the caller can and has to set. */
export function withCarriedVariables(command: OwnCommand, own: OwnJob): OwnCommand {
  const env: Record<string, string> = {};
  const versions = [...Object.values(own.versions), ...own.tools.values()];
  for (const [name, value] of Object.entries(command.env)) {
    const isForSetUp =
      /^(GO(LANG)?|NODE|PYTHON|JAVA|RUST|PNPM|UV|POETRY)_VERSION$/.test(name) && versions.includes(value);
    if (name === "GOPATH" && own.checkoutFolder !== WORKSPACE) continue;
    if (NEEDLESS_VARIABLE.test(name) || (isForSetUp && !own.commands.some(({ text }) => text.includes(name)))) continue;
    const gap = firstUnknown(value);
    const isHost = own.job.settings.container && name.endsWith("HOST") && value in own.services;
    if (gap)
      own.omit(`the variable ${name}`, `It holds ${shown(gap)}. If the checks need it, pass it in the secret env.`);
    else env[name] = isHost ? "localhost" : withLocalServices(value, own);
  }
  return { ...command, env };
}

/** Those that every check has alike. The install gets them too. */
export function sharedVariables(checks: OwnCommand[]): Record<string, string> {
  const isShared = ([name, value]: [string, string]) =>
    isFixed(value) && checks.every(({ env }) => env[name] === value);
  return Object.fromEntries(Object.entries(checks[0]?.env ?? {}).filter(isShared));
}

export function needsVenv(commands: OwnCommand[], own: OwnJob): boolean {
  const usesSystem = ({ env, calls }: OwnCommand) =>
    env.UV_SYSTEM_PYTHON && calls.some(([program]) => program === "uv");
  const callsPip = ({ calls }: OwnCommand) => calls.some((words) => PIP_INSTALL.test(words.join(" ")));
  return own.inputs.venv === true || commands.some((command) => callsPip(command) || usesSystem(command));
}

/** These flags would send the packages past the virtual environment. */
export const forVenv = (script: string): string =>
  script.replace(/^.*\bpip3? (install|sync)\b.*$/gm, (line) =>
    line.replace(/ --(user|system)(?![\w-])|^sudo (-H )?/g, ""),
  );

/** The version that the project's own files pin a tool to. */
async function pinnedVersion(tool: string): Promise<string | undefined> {
  const [, manager, version] =
    /^(\w+)@([\d.]+)/.exec(textAt(await readRecord("package.json"), "packageManager") ?? "") ?? [];
  if (manager === tool) return version;
  if (tool === "pnpm")
    return PNPM_OF_LOCKFILE[/^lockfileVersion: '?([\d.]+)/m.exec(textOfFile("pnpm-lock.yaml"))?.[1] ?? ""];
  if (tool !== "ruff" && tool !== "black") return undefined;
  const locked = new RegExp(`^name = "${tool}"\\r?\\nversion = "(.+)"`, "m").exec(
    textOfFile("uv.lock") + textOfFile("poetry.lock"),
  );
  return locked?.[1] ?? /==([\d.]+\d)/.exec(requirementFor(tool))?.[1];
}

export async function withPinnedVersion(tool: string): Promise<string> {
  const version = await pinnedVersion(tool);
  return version ? `${tool}@${version}` : tool;
}

export async function toolsFor(commands: OwnCommand[], own: OwnJob, project: Project): Promise<string[]> {
  const calls = commands.flatMap((command) => command.calls);
  const isInstalled = (name: string) =>
    calls.some(
      (words) => words.includes("install") && words.slice(2).some((word) => word.replace(/[@=<>[].*/, "") === name),
    );
  const called = calls
    .map(([program = ""]) => program)
    .filter((name) => FETCHED_WHEN_CALLED.test(name) && !isInstalled(name));
  const names = new Set([...own.tools.keys(), ...called.map((name) => (name === "uvx" ? "uv" : name))]);
  const tools: string[] = [];
  for (const name of names) {
    const version = own.tools.get(name);
    tools.push(version ? `${name}@${version}` : ((await askProject(project, () => withPinnedVersion(name))) ?? name));
  }
  return tools;
}

export function servicesFor(own: OwnJob): string | undefined {
  const services: Record<string, unknown> = {};
  for (const [name, typed] of Object.entries(own.services)) {
    const settings = isRecord(typed) ? typed : { image: typed };
    const kept = Object.entries(settings).filter(([key, value]) => SERVICE_KEYS.includes(key) && value != null);
    const gap = firstUnknown(
      ...kept
        .flatMap(([key, value]) => (key === "env" ? Object.values(recordAt(settings, key)) : [value].flat()))
        .map(String),
    );
    if (gap) own.omit(`the service ${name}`, `Only a run knows ${shown(gap)}.`);
    else if (settings.image) services[name] = Object.fromEntries(kept);
    if (settings.credentials)
      own.omit(`the credentials of the service ${name}`, "Its image is pulled without signing in.");
  }
  return Object.keys(services).length ? stringify(services, { lineWidth: 0 }) : undefined;
}

/** Empty where the project's files decide. `undefined` for one that cannot be set up. */
export async function versionFor(own: OwnJob, project: Project, commands: OwnCommand[]): Promise<string | undefined> {
  const { language } = project;
  const ofUv = language === "python" ? commands.map(({ env }) => env.UV_PYTHON).find(Boolean) : undefined;
  const ofMatrix = language === "python" ? textAt(own.job.matrix, "python-version") : undefined;
  const version = (ofUv || own.versions[language] || ofMatrix || "").trim();
  if (!isKnown(version) || /[\s,]/.test(version)) return "";
  if (language === "rust" && !own.overridesRustup && (await askProject(project, async () => channelOfRustup())))
    return "";
  if (language !== "python" || !isTooOld(version)) return version;
  own.omit(`Python ${version}`, "New runners have none below 3.10.");
  return undefined;
}
