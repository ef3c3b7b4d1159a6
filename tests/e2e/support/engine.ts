import { afterAll, beforeAll } from "bun:test";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { mustExecute } from "../../support/run.ts";
import { folderWith, scratch } from "../../support/scratch.ts";
import { answers, freePort, startDaemon } from "./daemon.ts";
import { requireLoopbackOnly } from "./isolation.ts";

/** No image can be pulled here, so every image starts from this. */
export const BUSYBOX = { busybox: readFileSync("/bin/busybox") };
export const FROM_BUSYBOX = "FROM scratch\nCOPY --chmod=755 busybox /bin/busybox\n";

async function startRegistry(auth) {
  const host = `127.0.0.1:${freePort()}`;
  const storage = scratch();
  const config = {
    version: "0.1",
    storage: { filesystem: { rootdirectory: storage } },
    http: { addr: host, relativeurls: true },
    auth,
  };
  const file = join(folderWith({ "config.yml": config }), "config.yml");
  return { host, storage, stop: await startDaemon(["docker-registry", "serve", file], answers(`http://${host}/v2/`)) };
}

export async function startPrivateRegistry(user, password) {
  const path = join(folderWith({ users: await mustExecute(["htpasswd", "-nbB", user, password]) }), "users");
  const { host, stop } = await startRegistry({ htpasswd: { realm: "test", path } });
  return { host, [Symbol.asyncDispose]: stop };
}

/** A Docker engine, BuildKit and a registry, with `start` and `stop`. */
export function newEngine() {
  const stops = [];
  const engine = {
    docker: (...args) => mustExecute(["docker", ...args], { env: engine.env }),
    async manifest(name, reference) {
      const accept =
        "application/vnd.oci.image.index.v1+json, application/vnd.oci.image.manifest.v1+json, application/vnd.docker.distribution.manifest.list.v2+json";
      const response = await fetch(`http://${engine.registry}/v2/${name}/manifests/${reference}`, {
        headers: { accept },
      });
      return { digest: response.headers.get("docker-content-digest"), ...(await response.json()) };
    },
    tags: async (name) =>
      ((await (await fetch(`http://${engine.registry}/v2/${name}/tags/list`)).json()).tags ?? []).sort(),
  };

  engine.start = async () => {
    requireLoopbackOnly();
    const home = folderWith({ "daemon.json": {}, "client/cli-plugins/.keep": "" });
    const [socket, buildkit] = [join(home, "docker.sock"), join(home, "buildkit.sock")];
    symlinkSync(Bun.which("buildx"), join(home, "client/cli-plugins/docker-buildx"));
    const dockerd = ["dockerd", "--iptables=false", `--config-file=${home}/daemon.json`, `--host=unix://${socket}`];
    const folders = [`--data-root=${home}/data`, `--exec-root=${home}/run`, `--pidfile=${home}/pid`];
    stops.push(await startDaemon([...dockerd, ...folders], answers("http://localhost/_ping", { unix: socket })));
    const buildkitd = [
      "buildkitd",
      `--root=${home}/buildkit`,
      `--addr=unix://${buildkit}`,
      `--otel-socket-path=${home}/otel.sock`,
    ];
    stops.push(
      await startDaemon([...buildkitd, "--containerd-worker=false", "--oci-worker-net=host"], () =>
        existsSync(buildkit),
      ),
    );
    const registry = await startRegistry();
    stops.push(registry.stop);
    engine.registry = registry.host;
    engine.storage = registry.storage;
    engine.env = { DOCKER_HOST: `unix://${socket}`, DOCKER_CONFIG: join(home, "client") };
    await engine.docker("buildx", "create", "--name=local", "--driver=remote", `unix://${buildkit}`);
    engine.env.BUILDX_BUILDER = "local";
  };

  engine.stop = async () => {
    for (const stop of stops.reverse()) await stop();
  };
  return engine;
}

/** One for the tests of a file. */
export function useEngine() {
  const engine = newEngine();
  beforeAll(engine.start);
  afterAll(engine.stop);
  return engine;
}
