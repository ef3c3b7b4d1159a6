import { expect, test } from "bun:test";
import { Repo } from "../support/repo.ts";
import { slipway, succeed } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";
import { BUSYBOX, FROM_BUSYBOX, startPrivateRegistry, useEngine } from "./support/engine.ts";

const engine = useEngine();
const ODD = 'a b,"c" $d #e=f ';
const DOCKERFILE = `${FROM_BUSYBOX}ARG ODD\nENV ODD=$ODD\nENTRYPOINT ["/bin/busybox"]\n`;

const dockerBuild = (repo, name, args, { registry = engine.registry, env } = {}) =>
  succeed(repo, ["docker-build", ...args, "--registry", registry, "--image-name", name], {
    env: { ...engine.env, ...env },
  });

async function bothPlatforms(repo, name, flags, options) {
  const shared = ["--tag", "feature/One+1", "--digest-dir", folderWith({})];
  for (const arch of ["amd64", "arm64"])
    await dockerBuild(repo, name, ["build", `--platform=linux/${arch}`, ...shared, ...flags], options);
  const { outputs } = await dockerBuild(repo, name, ["merge", ...shared], options);
  const index = await engine.manifest(name.toLowerCase(), "feature-One-1");
  expect(index.manifests.map(({ platform }) => platform.architecture)).toEqual(["amd64", "arm64"]);
  expect([outputs.digest, (await engine.manifest(name.toLowerCase(), repo.sha())).digest]).toEqual([
    index.digest,
    index.digest,
  ]);
  await engine.docker("pull", outputs.image_ref);
  const [{ Config }] = JSON.parse(await engine.docker("inspect", outputs.image_ref));
  expect(Config.Labels).toMatchObject({
    "org.opencontainers.image.revision": repo.sha(),
    "org.opencontainers.image.version": "feature/One+1",
  });
  return { ...outputs, Config };
}

test("build: two platforms are pushed by digest, merged, pulled and tested", async () => {
  const suite = '#!/bin/sh\ndocker run --rm "$IMAGE" env > "$ARTIFACTS_DIR/env"';
  const repo = Repo.create({
    "app/busybox": BUSYBOX.busybox,
    "app/docker/Appfile": DOCKERFILE,
    "app/tests/smoke/run.sh": suite,
  });
  const { image_ref, digest } = await bothPlatforms(repo, "Team/App", [
    "--context=app",
    "--dockerfile=docker/Appfile",
    `--build-args=ODD=${ODD}`,
  ]);
  expect(await engine.tags("team/app")).toEqual(
    [repo.sha(), "buildcache-amd64", "buildcache-arm64", "feature-One-1"].sort(),
  );
  await engine.docker("image", "rm", image_ref);
  await succeed(
    repo,
    ["integration-test", "--image", image_ref, "--suite=smoke", "--test-context=app", "--artifacts-dir=out"],
    { env: engine.env },
  );
  expect(repo.read("out/env")).toContain(`ODD=${ODD}\n`);
  await dockerBuild(repo, "team/app", ["tag", "--digest", digest, "--tag=v1"]);
  expect((await engine.manifest("team/app", "v1")).digest).toBe(digest);
});

test("bake: the file's own tags are dropped, and variables, overrides and arguments arrive", async () => {
  const bake =
    'variable "VERSION" {}\ngroup "default" { targets = ["app"] }\ntarget "app" {\n tags = ["elsewhere:1"]\n labels = { v = VERSION }\n}';
  const repo = Repo.create({ ...BUSYBOX, Dockerfile: DOCKERFILE, "docker-bake.hcl": bake });
  const flags = ["--mode=bake", "--env=VERSION=v1", "--set=app.labels.set=yes", `--build-args=ODD=${ODD}`];
  const { Config } = await bothPlatforms(repo, "baked", flags);
  expect(Config).toMatchObject({ Labels: { v: "v1", set: "yes" }, Env: expect.arrayContaining([`ODD=${ODD}`]) });
});

test("ko: a Go program is built for both platforms, or loaded without a push", async () => {
  const main = 'package main\nimport "fmt"\nvar version string\nfunc main() { fmt.Print(version) }\n';
  const config = { builds: [{ id: "app", main: "./cmd", ldflags: ["-X main.version={{.Env.VERSION}}"] }] };
  const repo = Repo.create({
    ...BUSYBOX,
    Dockerfile: DOCKERFILE,
    "go/go.mod": "module example.com/app\ngo 1.22\n",
    "go/cmd/main.go": main,
    "go/.ko.yaml": config,
  });
  const { image_ref: base } = await bothPlatforms(repo, "base", []);
  const flags = [
    "--mode=ko",
    "--ko-working-directory=go",
    "--ko-importpath=./cmd",
    `--env=VERSION=v7\nKO_DEFAULTBASEIMAGE=${base}`,
  ];
  expect(await engine.docker("run", "--rm", (await bothPlatforms(repo, "gopher", flags)).image_ref)).toBe("v7");
  const { outputs } = await dockerBuild(repo, "local-gopher", ["build", "--push=false", ...flags]);
  expect([await engine.docker("run", "--rm", outputs.image_ref), await engine.tags("local-gopher")]).toEqual([
    "v7",
    [],
  ]);
});

test.each(["build", "bake"])("%s: a secret reaches the build, and neither its arguments nor the log", async (mode) => {
  const step = 'RUN --mount=type=secret,id=key ["/bin/busybox", "grep", "-qx", "s3cr3t-va[l]ue", "/run/secrets/key"]';
  const repo = Repo.create({
    ...BUSYBOX,
    Dockerfile: `${FROM_BUSYBOX}${step}`,
    "docker-bake.hcl": 'target "default" {}',
  });
  const env = { SLIPWAY_BUILD_SECRETS: "key=s3cr3t-value", SLIPWAY_DEBUG: "1" };
  await engine.docker("buildx", "prune", "--force");
  expect((await dockerBuild(repo, "secret", ["build", `--mode=${mode}`], { env })).stderr).not.toContain(
    "s3cr3t-value",
  );
});

test("a registry's passing fault is retried, and a cache that it refuses is a warning", async () => {
  let outage = 0;
  using proxy = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    async fetch(request) {
      const { pathname, search } = new URL(request.url);
      if (request.method === "PUT" && pathname.includes("buildcache")) return new Response("", { status: 400 });
      if (request.method === "PUT" && outage-- > 0) return new Response("", { status: 503 });
      const { method, headers } = request;
      return fetch(`http://${engine.registry}${pathname}${search}`, {
        method,
        headers,
        body: method === "PUT" ? await request.bytes() : undefined,
      });
    },
  });
  const [repo, options] = [
    Repo.create({ ...BUSYBOX, Dockerfile: DOCKERFILE }),
    { registry: `127.0.0.1:${proxy.port}` },
  ];
  const { stderr, outputs } = await dockerBuild(repo, "flaky", ["build"], options);
  expect(stderr).toContain("warning: The image is pushed, but its build cache is not");
  outage = 2;
  expect((await dockerBuild(repo, "flaky", ["merge", "--digests", outputs.digest], options)).stderr).toContain(
    "Trying again.",
  );
  expect(await engine.tags("flaky")).toEqual([repo.sha()]);
});

test("a registry that wants a password takes a push after registry-login", async () => {
  await using registry = await startPrivateRegistry("robot", "open-sesame");
  const { host } = registry;
  const repo = Repo.create({ ...BUSYBOX, Dockerfile: DOCKERFILE });
  const login = (SLIPWAY_PASSWORD) =>
    slipway(repo, ["registry-login", "--registry", host, "--username=robot"], {
      env: { ...engine.env, SLIPWAY_PASSWORD },
    });
  await expect(dockerBuild(repo, "private", ["build"], { registry: host })).rejects.toThrow(
    /401|authorization failed|no basic auth/,
  );
  expect((await login("wrong")).code).toBe(1);
  expect((await login("open-sesame")).outputs).toEqual({ host, method: "password" });
  expect((await dockerBuild(repo, "private", ["build"], { registry: host })).outputs.digest).toStartWith("sha256:");
});
