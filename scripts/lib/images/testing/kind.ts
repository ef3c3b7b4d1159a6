import { join } from "node:path";
import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { onExit, temporaryFolder } from "../../core/system/cleanup.ts";
import { childEnvironment } from "../../core/system/environment.ts";
import { mustRun, run } from "../../core/system/process.ts";
import { type KindSettings, kindFlags } from "./kind-settings.ts";

interface Cluster {
  name: string;
  env: Record<string, string>;
  /** Gives the name by which pods find the image. */
  load(image: string): Promise<string>;
  diagnose(folder: string): Promise<void>;
}

const DIAGNOSTICS = {
  "cluster-info.txt": ["cluster-info"],
  "all.txt": ["get", "all", "--all-namespaces", "--output=wide"],
  "pods-describe.txt": ["describe", "pods", "--all-namespaces"],
  "events.txt": ["get", "events", "--all-namespaces", "--sort-by=.lastTimestamp"],
};

/** A cluster that is deleted when the script ends, with a kubeconfig of its own so that the user's is left alone. */
export async function createCluster(settings: KindSettings): Promise<Cluster> {
  if (!Bun.which("kind"))
    throw new UsageError("This suite has a `kind` marker, and kind is not on the PATH. Install it first.");
  const name = `slipway-${crypto.randomUUID().slice(0, 8)}`;
  const env = { KUBECONFIG: join(temporaryFolder(), "kubeconfig") };
  onExit(() =>
    Bun.spawnSync(["kind", "delete", "cluster", "--name", name], {
      env: { ...childEnvironment(), ...env },
      timeout: 120_000,
    }),
  );
  const create = ["kind", "create", "cluster", "--name", name, "--wait", "5m", ...(await kindFlags(settings))];
  await log.group("Create the kind cluster", () => mustRun(create, { env }));

  return {
    name,
    env,
    async load(image) {
      // A digest does not survive the trip into the cluster, so such an image travels under a tag.
      const tagged = image.replace(/(:[\w.-]+)?@sha256:(\w{12})\w*$/, ":sha256-$2");
      if (tagged !== image) await mustRun(["docker", "tag", image, tagged]);
      await mustRun(["kind", "load", "docker-image", tagged, "--name", name], { env });
      return tagged;
    },
    async diagnose(folder) {
      const options = { env, quiet: true, timeoutMs: 60_000 };
      for (const [file, args] of Bun.which("kubectl") ? Object.entries(DIAGNOSTICS) : []) {
        await Bun.write(
          join(folder, file),
          (await run(["kubectl", "--context", `kind-${name}`, ...args], options)).output,
        );
      }
      await run(["kind", "export", "logs", join(folder, "logs"), "--name", name], options);
    },
  };
}
