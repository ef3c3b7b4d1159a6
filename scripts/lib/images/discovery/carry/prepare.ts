// An entry's `prepare`, from the steps that came before its build.

import { posix } from "node:path";
import { quoted } from "../../../projects/shell/arguments.ts";
import { TEMP, WORKSPACE } from "../../../projects/shell/disk.ts";
import { isKnown } from "../../../projects/shell/unknown.ts";
import type { Build, Preparation } from "../replay/ledger.ts";
import { cannotBePassed, oneScriptFor } from "./prepare-script.ts";
import { hasDockerfileByPlatform, type Track } from "./tracks.ts";
import type { Generalizing } from "./values.ts";

export interface Prepared {
  prepare: string;
  isOnce: boolean;
  toolchains: string[];
  env: Record<string, string>;
  /** The names of the repository's secrets that it reads. */
  secrets: string[];
  /** The ids of the steps that it stands for. */
  steps: string[];
  /** What could not be carried over, each as the script has it. */
  gaps: string[];
}

/** What the Dockerfile takes from the checkout. */
export interface Copying {
  context: string;
  /** Something that git does not have. */
  lacksFiles: boolean;
  /** A whole folder, and no step of its own builds from it. */
  shipsAsItIs: boolean;
  /** Whether the script compiles in a language in which the Dockerfile does not. */
  leavesTo(script: string): boolean;
  /** Whether the build would see a change to the file or the folder. */
  reads(path: string): boolean;
}

function neededOf({ preparations }: Build, copying: Copying): Preparation[] {
  const { context, lacksFiles, shipsAsItIs, reads, leavesTo } = copying;
  const isNear = ({ folder, script }: Preparation) =>
    `${folder}/`.startsWith(`${context}/`) || script.includes(context);
  const isOwnScript = ({ script }: Preparation) => /(^|[\s;&])\.{0,2}[\w/.-]*\.(sh|py|m?js)\b/.test(script);
  const isLeftToIt = ({ script, folder }: Preparation) =>
    leavesTo(script) && [folder, context].some((each) => reads(posix.join(each, "any file")));
  const matters = (each: Preparation) =>
    (lacksFiles && each.kind !== "setup") ||
    each.edited?.some(reads) ||
    (each.kind === "build" && isNear(each) && (shipsAsItIs || isOwnScript(each) || isLeftToIt(each)));
  const needsEarlier = (each: Preparation) => each.kind === "build" || each.step.uses !== undefined;
  const last = preparations.findLastIndex((each) => needsEarlier(each) && matters(each));
  // A build, or the download of an artifact, may need any step before it, and an edit needs none.
  return preparations.filter(
    (each, at) => at <= last || (lacksFiles ? at <= preparations.findLastIndex(matters) : matters(each)),
  );
}

function scriptOf({ script, folder, env }: Preparation): string {
  const exports = Object.entries(env)
    .filter(([, value]) => !cannotBePassed(value))
    .map(([name, value]) => `export ${name}="${value.replace(/["$`\\]/g, "\\$&")}"`);
  const lines = [...(folder ? [`cd ${quoted(folder)}`] : []), ...exports, script.trim()];
  const changesShell = lines.length > 1 || /\b(cd|exit|export)\b/.test(script);
  return changesShell ? `(\n${lines.join("\n")}\n)` : script.trim();
}

/** A prepare starts at the root, and has no later step to hand anything to. */
const RUNNER_PLACES = {
  GITHUB_WORKSPACE: "$PWD",
  RUNNER_TEMP: "$(mktemp -d)",
  GITHUB_OUTPUT: "$(mktemp)",
  GITHUB_ENV: "$(mktemp)",
  GITHUB_PATH: "$(mktemp)",
  GITHUB_STEP_SUMMARY: "$(mktemp)",
};

function withoutRunner(typed: string): string {
  const script = typed.replaceAll(WORKSPACE, "$GITHUB_WORKSPACE").replaceAll(TEMP, "$RUNNER_TEMP");
  const used = Object.entries(RUNNER_PLACES).filter(([name]) => script.includes(name));
  return [...used.map(([name, place]) => `export ${name}="${place}"`), script].join("\n");
}

/** All that has to run before the build. */
export function scriptBefore(build: Build, copying: Copying): string {
  return withoutRunner([...neededOf(build, copying).map(scriptOf), build.prepare].filter(Boolean).join("\n"));
}

/** One script for builds that each made one platform. */
function forAllPlatforms(builds: Build[], scriptFor: (build: Build) => string): string {
  const scripts = Map.groupBy(builds, scriptFor);
  if (scripts.size === 1) return [...scripts.keys()].join();
  const cases = [...scripts].map(
    ([script, some]) => `${some.flatMap(({ platforms }) => platforms).join("|")})\n${script}\n;;`,
  );
  return ['case "$TARGETPLATFORM" in', ...cases, "esac"].join("\n");
}

/** Where each platform has a Dockerfile of its own, the prepare copies that to this one. */
export function chosenDockerfileOf({ runs, first }: Track): string | undefined {
  const isByPlatform = [...runs.values()].some(hasDockerfileByPlatform);
  return isByPlatform ? posix.join(first.dockerfile, "../Dockerfile.chosen") : undefined;
}

export function prepareFor(track: Track, copying: Copying, generalizing: Generalizing): Prepared | undefined {
  const { runs } = track;
  const chosen = chosenDockerfileOf(track);
  const choice = ({ dockerfile }: Build) => chosen && `cp ${quoted(dockerfile)} ${quoted(chosen)}`;
  const builds = [...runs.values()].flatMap((run) => run.builds);
  const needed = builds.flatMap((build) => neededOf(build, copying));
  const scriptFor = (build: Build) => [scriptBefore(build, copying), choice(build)].filter(Boolean).join("\n");
  const scripts = new Map([...runs].map(([sample, run]) => [sample, forAllPlatforms(run.builds, scriptFor)]));
  const usual = [...scripts].filter(([{ trigger }]) => /^(push|release)$/.test(trigger.event ?? ""));
  // A step that only some other event has stays behind, as one without a counterpart.
  if (!(usual.length ? usual : [...scripts]).some(([, script]) => script)) return undefined;
  const { prepare, env, secrets, gaps } = oneScriptFor(scripts, generalizing);
  // The build works without it, and would not with a broken one.
  if (!copying.lacksFiles && gaps.some((gap) => !isKnown(gap))) return undefined;
  const onlyCopies = needed.some(({ step }) => step.uses) && !needed.some(({ kind }) => kind === "build");
  if (copying.lacksFiles && onlyCopies) gaps.push("the action that makes the files of an artifact");
  const lostVariables = needed.flatMap((each) => Object.values(each.env).filter(cannotBePassed));
  const toolchains = new Map(
    builds
      .flatMap((build) => build.toolchains)
      .map((each) => [each.split("@")[0], generalizing.templates.versions.real(each)]),
  );
  return {
    prepare: /^\(\n[^()]*\n\)$/.test(prepare) ? prepare.slice(2, -2) : prepare,
    isOnce: !/\bTARGET(PLATFORM|ARCH)\b/.test(prepare),
    toolchains: [...toolchains.values()],
    env,
    secrets,
    steps: needed.map(({ step }) => step.id),
    gaps: [...new Set([...gaps, ...lostVariables])],
  };
}
