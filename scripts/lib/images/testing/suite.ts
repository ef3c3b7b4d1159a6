import { existsSync, mkdirSync, mkdtempSync, readdirSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { readTextFile } from "../../core/files/text-file.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { callersToken } from "../../core/system/environment.ts";
import { mustRun, type RunOptions, run } from "../../core/system/process.ts";
import { hostOf } from "../../hosts/registry/client.ts";
import { withRegistry } from "../docker/cli.ts";
import { ownDigestIn } from "../docker/digests.ts";
import { registryOf } from "../docker/names.ts";
import { createCluster } from "./kind.ts";
import type { KindSettings } from "./kind-settings.ts";

interface Options extends KindSettings {
  image: string;
  suite: string;
  testContext: string;
  referenceImage?: string;
  artifactsDir?: string;
  timeoutMinutes: number;
  pull: "missing" | "always" | "never";
  archive?: string;
  signOut: string[];
  digestDir?: string;
  onOutput?: RunOptions["onOutput"];
}

function folderOf({ suite, testContext }: Options): string {
  const root = join(testContext, "tests");
  const suites = existsSync(root) ? readdirSync(root).filter((name) => existsSync(join(root, name, "run.sh"))) : [];
  if (suites.includes(suite)) return resolve(root, suite);
  throw new UsageError(`There is no ${root}/${suite}/run.sh. The suites are: ${suites.sort().join(", ") || "none"}.`);
}

async function obtain(image: string, pull: Options["pull"]): Promise<void> {
  if (
    pull === "never" ||
    (pull === "missing" && (await run(["docker", "image", "inspect", image], { quiet: true })).code === 0)
  )
    return;
  await log.group(`Pull ${image}`, () => withRegistry(["docker", "pull", image]));
}

/** By its own first line where it can be; a script that lost its executable bit still runs. */
function commandFor(folder: string): string[] {
  const script = join(folder, "run.sh");
  const text = readTextFile(script, { orLatin1: true })?.text ?? "";
  if (/^[^\n]*\r\n/.test(text))
    throw new UsageError("This has CRLF line ends, which a shell cannot run. Save it with LF.", {
      file: script,
      line: 1,
    });
  return text.startsWith("#!") && statSync(script).mode & 0o100 ? [script] : ["bash", script];
}

export async function runSuite(given: Options) {
  const digest = ownDigestIn(given.digestDir);
  const options = { ...given, image: digest ? `${given.image}@${digest}` : given.image };
  const { suite, referenceImage, archive, timeoutMinutes } = options;
  const folder = folderOf(options);
  const command = commandFor(folder);
  const artifacts = resolve(
    options.artifactsDir ?? mkdtempSync(join(process.env.RUNNER_TEMP || tmpdir(), `${suite}-artifacts-`)),
  );
  mkdirSync(artifacts, { recursive: true });
  await (archive ? mustRun(["docker", "load", `--input=${archive}`]) : obtain(options.image, options.pull));
  if (referenceImage) await obtain(referenceImage, options.pull);
  for (const registry of options.signOut)
    await mustRun(["docker", "logout", hostOf(registryOf(registry))], { quiet: true });

  const cluster = existsSync(join(folder, "kind")) ? await createCluster(options) : undefined;
  const env = {
    ...callersToken(),
    IMAGE: (await cluster?.load(options.image)) ?? options.image,
    REFERENCE_IMAGE: referenceImage ? ((await cluster?.load(referenceImage)) ?? referenceImage) : "",
    KIND_CLUSTER: cluster?.name ?? "",
    ARTIFACTS_DIR: artifacts,
    ...cluster?.env,
  };
  const { code, timedOut } = await run(command, {
    cwd: folder,
    env,
    onOutput: options.onOutput,
    timeoutMs: timeoutMinutes * 60_000,
  });
  const failed = timedOut || code !== 0;
  const verdict = `The suite ${suite} ${timedOut ? `was stopped after ${timeoutMinutes} min` : failed ? `failed with exit code ${code}` : "passed"}.`;
  if (failed) {
    log.error(verdict);
    await cluster?.diagnose(join(artifacts, "kind"));
  }
  return {
    outputs: { exit_code: code, artifacts_dir: artifacts },
    report: `${verdict} Its artifacts are in ${artifacts}.`,
    summary: () => verdict,
    failed,
  };
}
