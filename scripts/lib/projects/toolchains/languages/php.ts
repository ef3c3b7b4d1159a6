import { existsSync } from "node:fs";
import { join } from "node:path";
import intersects from "semver/ranges/intersects";
import validRange from "semver/ranges/valid";
import { readRecord } from "../../../core/files/data-file.ts";
import { readTextFile } from "../../../core/files/text-file.ts";
import { Failure, UsageError } from "../../../core/messages/errors.ts";
import { count, listSome } from "../../../core/messages/words.ts";
import { temporaryFolder } from "../../../core/system/cleanup.ts";
import type { Absent, Action, Project, Versions } from "../toolchain.ts";

const RELEASES = ["5.6", "7.0", "7.1", "7.2", "7.3", "7.4", "8.0", "8.1", "8.2", "8.3", "8.4", "8.5"];

interface Composer {
  require?: { php?: string };
  config?: { platform?: { php?: string } };
  scripts?: Record<string, unknown>;
  platform?: { php?: string };
  "platform-overrides"?: { php?: string };
  packages?: Composer[];
  "packages-dev"?: Composer[];
}

const readComposer = async (name: string): Promise<Composer> => (await readRecord(name)) ?? {};

/** Composer's `~8.2` is npm's `^8.2`, and it has `|` and `,` too. */
const asRange = (constraint: string) =>
  validRange(
    constraint
      .replace(/@\w+|-dev\b/g, "")
      .replace(/~\s*(\d+\.\d+)(?![.\d])/g, "^$1")
      .replace(/\|+/g, "||")
      .replaceAll(",", " "),
  );

async function phpVersions(manifest: Composer): Promise<Versions> {
  const lock = await readComposer("composer.lock");
  const [pinned, locked] = [lock["platform-overrides"]?.php ?? manifest.config?.platform?.php, lock.platform?.php];
  const own = locked ?? manifest.require?.php;
  const source =
    locked || lock["platform-overrides"]?.php ? "composer.lock" : own || pinned ? "composer.json" : "default";
  if (own && !asRange(own))
    throw new UsageError(`Cannot read the PHP constraint ${JSON.stringify(own)}. Pass the versions as an input.`, {
      file: source,
    });
  const allowed = RELEASES.filter((release) =>
    [own, pinned && `>=${pinned}`].every(
      (constraint) => !constraint || intersects(asRange(constraint) ?? "*", `${release}.x`),
    ),
  );
  // The lockfile cannot be installed below what its packages ask for.
  const needs = [...(lock.packages ?? []), ...(lock["packages-dev"] ?? [])].flatMap(
    (each) => asRange(each.require?.php ?? "*") ?? [],
  );
  const floor = allowed.findIndex((release) => needs.every((range) => intersects(range, `${release}.x`)));
  if (floor < 0)
    throw new UsageError(`No PHP up to ${RELEASES.at(-1)} fits this project. Pass the versions as an input.`, {
      file: source,
    });
  return {
    versions: source === "default" ? allowed.slice(-1) : allowed.slice(floor),
    source: floor ? "composer.lock" : source,
  };
}

function coveredTests(minimum: number): Action {
  const report = join(temporaryFolder(), "clover.xml");
  return {
    command: [existsSync("vendor/bin/phpunit") ? "vendor/bin/phpunit" : "phpunit", `--coverage-clover=${report}`],
    env: { XDEBUG_MODE: "coverage" },
    verdict() {
      const totals = readTextFile(report)
        ?.text.match(/<metrics [^>]*>/g)
        ?.at(-1);
      if (!totals)
        throw new Failure(
          "PHPUnit measured no coverage. It needs pcov or Xdebug, and its sources listed in phpunit.xml.",
        );
      const [all = 0, covered = 0] = ["statements", "coveredstatements"].map((name) =>
        Number(new RegExp(` ${name}="(\\d+)"`).exec(totals)?.[1]),
      );
      const percent = all ? (covered / all) * 100 : 100;
      const said = `${Math.floor(percent * 10) / 10}% of lines are covered, and ${minimum}% must be`;
      if (percent < minimum) throw new Failure(`${said}.`);
      return said;
    },
  };
}

function dependencyHealth(most: number): Action {
  return {
    command: ["composer", "outdated", "--direct", "--format=json", "--no-interaction"],
    verdict(stdout) {
      const outdated: { name: string; version: string; latest: string }[] = JSON.parse(stdout || "{}").installed ?? [];
      const names = listSome(outdated.map(({ name, version, latest }) => `${name} ${version} (${latest})`));
      const said = `${count(outdated.length, "outdated package")}${names && `: ${names}`}`;
      if (most >= 0 && outdated.length > most) throw new Failure(`${said}. At most ${most} may be.`);
      return said;
    },
  };
}

export async function open(): Promise<Project> {
  const manifest = await readComposer("composer.json");
  const script = (name: string): Action | Absent =>
    manifest.scripts?.[name]
      ? { command: ["composer", "run-script", "--timeout=0", name] }
      : { missing: `composer.json has no script ${name}` };
  return {
    packageManager: "composer",
    versions: () => phpVersions(manifest),
    install: async () => ({ command: ["composer", "install", "--no-interaction", "--no-progress"] }),
    async checks({ minCoverage, maxOutdated }) {
      const plain =
        existsSync("vendor/bin/phpunit") && !manifest.scripts?.test
          ? { command: ["vendor/bin/phpunit"] }
          : script("test");
      const test = minCoverage ? coveredTests(minCoverage) : { required: true, ...plain };
      return {
        format: script("format"),
        lint: script("lint"),
        typecheck: script("typecheck"),
        test,
        build: script("build"),
        dependencies: dependencyHealth(maxOutdated),
        audit: { command: ["composer", "audit", "--no-interaction"] },
      };
    },
  };
}
