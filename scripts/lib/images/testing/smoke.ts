import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { onExit } from "../../core/system/cleanup.ts";
import { run } from "../../core/system/process.ts";
import { each, withRegistry } from "../docker/cli.ts";
import { OWN_PLATFORM, runsNatively } from "../dockerfile/platforms.ts";
import type { Smoke } from "../plan/smoke-schema.ts";
import { dockerNow, startContainer, waitUntilHealthy } from "./container.ts";

const flagsFor = ({ entrypoint }: Smoke, platform: string) => [
  `--platform=${platform}`,
  ...each("--entrypoint", entrypoint == null ? [] : [entrypoint]),
];

async function answers(image: string, platform: string, smoke: Smoke, port: number): Promise<void> {
  const container = await startContainer(
    image,
    port,
    { PORT: `${port}` },
    { flags: flagsFor(smoke, platform), args: smoke.args ?? [] },
  );
  try {
    await waitUntilHealthy(
      container,
      smoke.path ?? "/",
      smoke.timeout_seconds ?? 60,
      smoke.expected_output ?? undefined,
    );
  } finally {
    container.remove();
  }
}

async function exits(image: string, platform: string, smoke: Smoke): Promise<void> {
  const { args, expected_exit: expected, expected_output: text, timeout_seconds: seconds } = smoke;
  const name = `slipway-smoke-${crypto.randomUUID().slice(0, 8)}`;
  const remove = onExit(() => dockerNow(["rm", "--force", "--volumes", name]));
  const command = ["docker", "run", `--name=${name}`, ...flagsFor(smoke, platform), image, ...(args ?? [])];
  const { code, output, timedOut } = await run(command, { quiet: true, timeoutMs: (seconds ?? 60) * 1000 }).finally(
    remove,
  );
  const problem =
    (timedOut && `did not end within ${seconds ?? 60} s`) ||
    (code !== (expected ?? 0) && `ended with ${code}, not ${expected ?? 0}`) ||
    (text && !output.includes(text) && `did not print ${JSON.stringify(text)}`);
  if (problem)
    throw new Failure(
      `Its smoke run ${JSON.stringify(args ?? [])} on ${platform} ${problem}: ${output.trim().slice(-500)}`,
    );
}

const QEMU_NAMES: Record<string, string> = {
  amd64: "x86_64",
  arm64: "aarch64",
  386: "i386",
  mips64le: "mips64el",
  mipsle: "mipsel",
  loong64: "loongarch64",
};

/** Docker Desktop emulates the others, and so does Linux where QEMU is registered. */
async function canRun(platform: string): Promise<boolean> {
  if (runsNatively(platform, OWN_PLATFORM) || process.platform === "darwin") return true;
  const architecture = platform.split("/")[1] ?? "";
  return Bun.file(`/proc/sys/fs/binfmt_misc/qemu-${QEMU_NAMES[architecture] ?? architecture}`).exists();
}

export async function runSmoke(name: string, image: string, platform: string, runs: Smoke[]): Promise<void> {
  if (!runs.length) return;
  if (!(await canRun(platform)))
    return log.notice(`This machine cannot run ${platform}, so ${name} has no smoke run there.`);
  if (image.includes("@")) await withRegistry(["docker", "pull", `--platform=${platform}`, image], { quiet: true });
  for (const smoke of runs)
    await (smoke.port ? answers(image, platform, smoke, smoke.port) : exits(image, platform, smoke));
}
