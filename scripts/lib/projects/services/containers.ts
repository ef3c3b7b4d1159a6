// Runs the services that tests need, each in a container that ends with the script.
import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { onExit } from "../../core/system/cleanup.ts";
import { childEnvironment } from "../../core/system/environment.ts";
import { mustRun, run } from "../../core/system/process.ts";
import { poll, retryUnitMs } from "../../core/system/retry.ts";
import { answers } from "./probe.ts";
import type { Service } from "./settings.ts";

const MOST_SECONDS = 180;

interface State {
  Running: boolean;
  ExitCode: number;
  Health?: { Status: string };
}

function removeOnExit(...words: string[]): () => void {
  return onExit(() =>
    Bun.spawnSync(["docker", ...words], { env: childEnvironment(), stdout: "ignore", stderr: "ignore" }),
  );
}

function flagsFor({ name, env, ports, volumes, options }: Service): string[] {
  return [
    `--network-alias=${name}`,
    ...ports.map(({ host, container, isUdp }) => `--publish=127.0.0.1:${host}:${container}${isUdp ? "/udp" : ""}`),
    ...Object.entries(env).map(([key, value]) => `--env=${key}=${value}`),
    ...volumes.map((volume) => `--volume=${volume}`),
    ...options,
  ];
}

/** Its health check has to pass, if it has one, and its first port to answer. */
async function isReady(service: Service, container: string): Promise<true | undefined> {
  const state: State = JSON.parse(
    await mustRun(["docker", "inspect", "--format={{json .State}}", container], { quiet: true }),
  );
  if (!state.Running) throw new Failure(`${service.name} ended with ${state.ExitCode} before it answered.`);
  if (state.Health?.Status === "unhealthy") throw new Failure(`${service.name} fails its health check.`);
  if (state.Health?.Status === "starting") return undefined;
  const port = service.ports.find(({ isUdp }) => !isUdp);
  return !port || (await answers(port)) || undefined;
}

async function waitFor(service: Service, container: string): Promise<void> {
  try {
    if (await poll(MOST_SECONDS * retryUnitMs(), () => isReady(service, container))) return;
    throw new Failure(`${service.name} did not answer in time.`);
  } catch (error) {
    await run(["docker", "logs", "--tail=50", container]);
    throw error;
  }
}

/** They reach each other by their names, as in a job. Gives what removes them sooner than the script's end. */
export async function startServices(services: Service[]): Promise<() => void> {
  const network = `slipway-${crypto.randomUUID().slice(0, 8)}`;
  const removals = [removeOnExit("network", "rm", network)];
  const remove = () => {
    for (const removal of removals.toReversed()) removal();
  };
  try {
    await mustRun(["docker", "network", "create", network], { quiet: true });
    const containers = new Map(services.map((service, at) => [service, `${network}-${at}`]));
    for (const [service, container] of containers) {
      log.info(`Starting ${service.name} from ${service.image}`);
      removals.push(removeOnExit("rm", "--force", "--volumes", container));
      // The last name counts, so one among the options cannot hide the container from its removal.
      const own = [`--name=${container}`, `--network=${network}`];
      await mustRun(["docker", "run", "--detach", ...flagsFor(service), ...own, service.image, ...service.command]);
    }
    for (const [service, container] of containers) await waitFor(service, container);
    return remove;
  } catch (error) {
    remove();
    throw error;
  }
}
