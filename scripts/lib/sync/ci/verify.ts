// Runs each CI job of the repository's callers once on this machine, in a copy of its own.
import { recordAt } from "../../core/files/data.ts";
import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { readInputs } from "../../core/script/arguments.ts";
import { inFolder } from "../../images/building/toolchains.ts";
import { ciInputs, versionList } from "../../projects/toolchains/inputs.ts";
import { runChecks } from "../../projects/toolchains/run-checks.ts";
import { type Call, WORKFLOWS } from "../callers.ts";
import { survey } from "../survey.ts";
import { copyOfCheckout, runnerVariables } from "./sandbox.ts";

/** Fine on a runner, which is thrown away. */
const CHANGES_MACHINE = /\bsudo\b|(>|\b(cp|mv|rm|tee|ln)\b.*\s)\s*["']?(~\/|\$\{?HOME\b)/;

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
  const intrusive = inputs.find(([name, value]) => name.endsWith("-command") && CHANGES_MACHINE.test(`${value}`));
  if (intrusive) return { report: `Not run, since its ${intrusive[0]} would change this machine.`, failed: false };
  try {
    const options = readInputs(
      ciInputs,
      inputs.map(([name, value]) => `--${name}=${value}`),
    );
    const { checkout } = await survey();
    const workspace = await copyOfCheckout(checkout.root, checkout.files.paths);
    const variables = { ...runnerVariables(workspace), ...options.variables };
    return await inFolder(workspace, () => runChecks({ ...options, variables }));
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
