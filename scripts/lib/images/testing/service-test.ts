import { existsSync } from "node:fs";
import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { onExit } from "../../core/system/cleanup.ts";
import { mustRun, run, shell } from "../../core/system/process.ts";
import { detectPackageManager } from "../../projects/workspaces/package-manager.ts";
import { dependenciesOf } from "../../projects/workspaces/packages.ts";
import { each, secretsFor, withRegistry } from "../docker/cli.ts";
import { dockerNow, startContainer, waitUntilHealthy } from "./container.ts";
import type { Service } from "./service.ts";

interface TestOptions {
  testVars?: string;
  testEnv: Record<string, string>;
  testCommand?: string;
  port: number;
  healthPath: string;
  timeoutSeconds: number;
  buildArgs: string[];
  buildSecrets: Record<string, string>;
}

function forwarded({ testVars = "", testEnv, port }: TestOptions): Record<string, string | undefined> {
  const names = testVars.split(/[\s,]+/).filter((name) => name && name !== "PORT");
  const values = { ...process.env, ...testEnv };
  const unset = names.find((name) => values[name] === undefined);
  if (unset)
    throw new UsageError(
      `test_vars names ${unset.replace(/=.*/, "=…")}, which is not set. It takes names alone; set the values in the job's env.`,
    );
  return { ...Object.fromEntries(names.map((name) => [name, values[name]])), PORT: `${port}` };
}

async function buildImage(dockerfile: string, { buildArgs, buildSecrets }: TestOptions): Promise<string> {
  const image = `slipway-test:${crypto.randomUUID().slice(0, 8)}`;
  const hasBuildx = (await run(["docker", "buildx", "version"], { quiet: true })).code === 0;
  const { specs, env } = secretsFor(buildSecrets);
  onExit(() => dockerNow(["image", "rm", "--no-prune", image]));
  // Without --force-rm the classic builder keeps the container of a step that failed.
  const builder = hasBuildx ? ["buildx", "build", "--load"] : ["build", "--force-rm"];
  const flags = [
    `--file=${dockerfile}`,
    `--tag=${image}`,
    ...each("--build-arg", buildArgs),
    ...each("--secret", specs),
  ];
  await log.group("Build the image", () => withRegistry(["docker", ...builder, ...flags, "."], { env }));
  return image;
}

/** Builds, starts and tests the service. Gives a sentence about what passed. */
export async function testService(
  { workspace, folder, manifest, dockerfile = "" }: Service,
  options: TestOptions,
): Promise<string> {
  const variables = forwarded(options);
  const manager = detectPackageManager(workspace.find((member) => member.folder === ".")?.manifest);
  const tests = options.testCommand
    ? shell(options.testCommand)
    : manifest.scripts?.test && [...manager.command, "run", "test"];
  // Built before the install, so that the runner's node_modules cannot get into the image.
  const image = await buildImage(dockerfile, options);
  if (tests && !existsSync("node_modules") && workspace.some((member) => Object.keys(dependenciesOf(member)).length)) {
    await log.group("Install", () => mustRun(manager.install, { env: options.testEnv }));
  }

  const container = await startContainer(image, options.port, variables);
  await waitUntilHealthy(container, options.healthPath, options.timeoutSeconds);
  if (!tests) {
    log.notice(`${folder} has no test script, so only the health check ran.`);
    return "answers its health check";
  }
  const { code } = await run(tests, {
    cwd: folder,
    env: { ...options.testEnv, TEST_BASE_URL: container.url },
    signal: container.died,
  });
  if (code !== 0 || container.died.aborted) throw await container.explain(`The tests ended with exit code ${code}.`);
  return "passes its tests";
}
