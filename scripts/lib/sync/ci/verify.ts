// Runs each CI job of the repository's callers once, on this machine.
import { writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { recordAt } from "../../core/files/data.ts";
import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { readInputs } from "../../core/script/arguments.ts";
import { temporaryFolder } from "../../core/system/cleanup.ts";
import { inFolder } from "../../images/building/toolchains.ts";
import { ciInputs, versionList } from "../../projects/toolchains/inputs.ts";
import { runChecks } from "../../projects/toolchains/run-checks.ts";
import { type Call, WORKFLOWS } from "../callers.ts";

/** What a script may count on from a runner. */
function runnerVariables(): Record<string, string> {
  const folder = temporaryFolder();
  const files = ["GITHUB_STEP_SUMMARY", "GITHUB_OUTPUT", "GITHUB_ENV", "GITHUB_PATH"].map((name) => [
    name,
    join(folder, name),
  ]);
  return { CI: "true", GITHUB_WORKSPACE: process.cwd(), RUNNER_TEMP: folder, ...Object.fromEntries(files) };
}

/** A runner is thrown away, so its scripts install and configure globally. Here the usual places for that are temporary. */
function temporaryHomes(): Record<string, string> {
  const folder = temporaryFolder();
  const programs = join(folder, "bin");
  const gitConfig = join(folder, "gitconfig");
  const own = process.env.GIT_CONFIG_GLOBAL ?? "~/.gitconfig";
  writeFileSync(gitConfig, `[include]\npath = ${JSON.stringify(own)}\n`);
  return {
    GIT_CONFIG_GLOBAL: gitConfig,
    npm_config_prefix: folder,
    PIPX_HOME: join(folder, "pipx"),
    PIPX_BIN_DIR: programs,
    UV_TOOL_DIR: join(folder, "uv"),
    UV_TOOL_BIN_DIR: programs,
    // setup-go adds the last.
    PATH: [programs, process.env.PATH, join(process.env.GOPATH ?? join(homedir(), "go"), "bin")].join(":"),
  };
}

/** The one that is likeliest to be at hand. */
function versionAmong(typed: unknown): string | undefined {
  const versions = versionList("").parse(`${typed ?? ""}`, "versions");
  return versions.includes("stable")
    ? "stable"
    : (versions.findLast((version) => !/^(beta|nightly|pypy)/.test(version)) ?? versions[0]);
}

async function verifyJob({ holder }: Call): Promise<{ report: string; failed: boolean }> {
  const given = recordAt(holder, "with");
  const inputs = Object.entries({ ...given, "language-version": versionAmong(given.versions) ?? "" }).filter(
    ([name]) => name in ciInputs,
  );
  const open = inputs.find(([, value]) => `${value}`.includes("${{"));
  if (open) return { report: `Not run, since only GitHub can work out its ${open[0]}.`, failed: false };
  try {
    const options = readInputs(
      ciInputs,
      inputs.map(([name, value]) => `--${name}=${value}`),
    );
    const variables = { ...runnerVariables(), ...temporaryHomes(), ...options.variables };
    return await inFolder(".", () => runChecks({ ...options, variables }));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    log.error(error.message, error.location);
    return { report: error.message, failed: true };
  }
}

export async function verifyCi(calls: Call[]): Promise<{ report: string; failed: boolean }> {
  const sections: string[] = [];
  let hasFailed = false;
  for (const call of calls.filter(({ path }) => path === `${WORKFLOWS}/ci.yaml`)) {
    const { report, failed } = await verifyJob(call);
    hasFailed ||= failed;
    sections.push(`The job ${call.at[1]}, on this machine:\n${report.replace(/^(?=.)/gm, "  ")}`);
  }
  return { report: sections.join("\n\n") || "There is no call of ci.yaml to verify.", failed: hasFailed };
}
