// Which runner builds which platforms.
import { architectureOf } from "../building/build-command.ts";
import { runsNatively } from "../dockerfile/platforms.ts";
import { mainPlatformOf } from "../pipeline/build-request.ts";
import type { ImageSpec } from "../specs/spec.ts";

const RUNNERS = { amd64: "ubuntu-24.04", arm64: "ubuntu-24.04-arm" };

type Machine = keyof typeof RUNNERS;

/** One job of an image's build. */
export interface Leg {
  /** Joined by commas. */
  platform: string;
  /** The first of them, which is the one that Trivy's action and the suites get. */
  first: string;
  arch: string;
  runner: string;
  needsQemu: boolean;
}

const machineFor = (platform: string): Machine => (platform.startsWith("linux/arm") ? "arm64" : "amd64");

/** `runsOnTarget` says that a step of its build runs the target platform's programs. The leg that the suites follow comes first. */
export function legsOf({ platforms, jobs, checks }: ImageSpec, runsOnTarget: boolean): Leg[] {
  const main = mainPlatformOf(platforms) ?? "";
  const runsPrograms = runsOnTarget || checks.smoke.length > 0;
  // An entry that names an arm64 runner means it to be used.
  const fitsOneJob = jobs.mayShareJobs && !runsPrograms && !jobs.runners.arm64;
  const machineOf = (platform: string) => machineFor(fitsOneJob ? main : platform);
  const runnerOf = (platform: string) => jobs.runners[machineOf(platform)] ?? RUNNERS[machineOf(platform)];

  const rank = (platform: string) => Number(platform !== main) + Number(platform !== `linux/${machineOf(platform)}`);
  const ordered = platforms.toSorted((a, b) => rank(a) - rank(b));
  const groups = Map.groupBy(ordered, (platform) =>
    jobs.mayShareJobs ? JSON.stringify(runnerOf(platform)) : machineOf(platform),
  );
  return [...groups.values()].map((group) => {
    const [first = main] = group;
    const hasForeign = group.some((platform) => !runsNatively(platform, `linux/${machineOf(first)}`));
    return {
      platform: group.join(),
      first,
      arch: architectureOf(first),
      runner: runnerOf(first),
      needsQemu: runsPrograms && hasForeign,
    };
  });
}
