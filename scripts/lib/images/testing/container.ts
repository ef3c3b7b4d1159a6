import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { onExit } from "../../core/system/cleanup.ts";
import { childEnvironment } from "../../core/system/environment.ts";
import { mustRun, run } from "../../core/system/process.ts";
import { each } from "../docker/cli.ts";

/** Blocking, so that a signal cannot come between a container's creation and the promise to remove it. */
export function dockerNow(args: string[], env: Record<string, string | undefined> = {}) {
  return Bun.spawnSync(["docker", ...args], { env: { ...childEnvironment(), ...env }, timeout: 60_000 });
}

interface Container {
  url: string;
  /** Aborts when the container ends. */
  died: AbortSignal;
  /** Logs what it printed, and gives the error: that it has ended, if so, or else the problem. */
  explain(problem: string): Promise<Failure>;
  remove(): void;
}

/** Starts the image with exactly these variables, its port on a free one of loopback. It is removed when the script ends. */
export async function startContainer(
  image: string,
  port: number,
  env: Record<string, string | undefined>,
  { flags = [] as string[], args = [] as string[] } = {},
): Promise<Container> {
  const name = `slipway-test-${crypto.randomUUID().slice(0, 8)}`;
  const remove = onExit(() => dockerNow(["rm", "--force", "--volumes", name]));
  const created = dockerNow(
    [
      "create",
      `--name=${name}`,
      `--publish=127.0.0.1::${port}`,
      ...each("--env", Object.keys(env)),
      ...flags,
      image,
      ...args,
    ],
    env,
  );
  if (!created.success) throw new Failure(`docker create failed: ${created.stderr.toString().trim()}`);
  await mustRun(["docker", "start", name], { quiet: true });

  const death = new AbortController();
  run(["docker", "wait", name], { quiet: true }).then(() => death.abort());
  const mapped = /^127\.0\.0\.1:\d+/m.exec(
    (await run(["docker", "port", name, `${port}`], { quiet: true })).stdout,
  )?.[0];
  async function explain(problem: string): Promise<Failure> {
    const state = JSON.parse(await mustRun(["docker", "inspect", "--format={{json .State}}", name], { quiet: true }));
    const { output } = await run(["docker", "logs", "--tail=200", name], { quiet: true });
    log.info(`The container's log:\n${output.trimEnd() || "(empty)"}`);
    if (state.Running) return new Failure(problem);
    return new Failure(
      `The container ended with exit code ${state.ExitCode}${state.OOMKilled ? ", out of memory" : ""}. Its log is above.`,
    );
  }
  if (!mapped) throw await explain(`Docker published no port for ${port}.`);
  return { url: `http://${mapped}`, died: death.signal, explain, remove };
}

export async function waitUntilHealthy(
  { url, died, explain }: Container,
  path: string,
  seconds: number,
  text = "",
): Promise<void> {
  const deadline = Date.now() + seconds * 1000;
  for (;;) {
    const signal = AbortSignal.any([
      died,
      AbortSignal.timeout(Math.max(1000, Math.min(deadline - Date.now(), 10_000))),
    ]);
    const response = await fetch(`${url}/${path.replace(/^\//, "")}`, { signal, redirect: "manual" }).catch(
      () => undefined,
    );
    if (response?.ok && (!text || (await response.text().catch(() => "")).includes(text))) return;
    if (died.aborted || Date.now() > deadline) {
      const answer = response
        ? `still answers ${response.status}${response.ok ? `, without ${JSON.stringify(text)}` : ""}`
        : "does not answer; the service must listen on 0.0.0.0 and $PORT";
      throw await explain(`After ${seconds} s, ${path} ${answer}.`);
    }
    await Bun.sleep(200);
  }
}
