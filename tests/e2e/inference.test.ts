import { expect, test } from "bun:test";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { DOCKER, GO } from "../plan/inference-fixture.ts";
import { CONFIG, planned } from "../plan/support.ts";
import { Repo } from "../support/repo.ts";
import { mustExecute, succeed } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";
import { Runner, template } from "./support/act.ts";
import { BUSYBOX, FROM_BUSYBOX, useEngine } from "./support/engine.ts";

const engine = useEngine();

/** Changes each file in turn, and gives those that changed the image's content. Every one of them must be planned. */
async function sensitiveFiles({ images, files }, name, contentOf, edit) {
  const repo = Repo.create({ ...files, [CONFIG]: { images } });
  const original = await contentOf(repo);
  const sensitive = [];
  for (const path of Object.keys(files)) {
    repo.write({ [path]: edit(files[path]) });
    if ((await contentOf(repo)) !== original) {
      sensitive.push(path);
      expect(await planned(repo), path).toContain(name);
    }
    repo.git("checkout", ".");
  }
  return sensitive.sort();
}

test.each(Object.keys(DOCKER.images))("whenever BuildKit's result for %s changes, it was planned", async (name) => {
  const { context, dockerfile = "Dockerfile", target, build_args, build_contexts } = DOCKER.images[name];
  async function contentOf({ folder }) {
    const [out, flags] = [scratch(), target ? [`--target=${target}`, `--build-arg=${build_args}`] : []];
    await engine.docker(
      "buildx",
      "build",
      `--output=type=local,dest=${out}`,
      `--file=${join(folder, context, dockerfile)}`,
      ...flags,
      ...(build_contexts ? [`--build-context=${build_contexts.replace("=", `=${folder}/`)}`] : []),
      join(folder, context),
    );
    const paths = readdirSync(out, { recursive: true }).filter((path) => statSync(join(out, path)).isFile());
    return paths
      .sort()
      .map((path) => `${path} ${readFileSync(join(out, path))}`)
      .join();
  }
  const sensitive = await sensitiveFiles(DOCKER, name, contentOf, (text) => `${text}\n# changed\n`);
  expect(sensitive).toEqual(DOCKER.reads[name].filter((path) => !/^docker\/|^odd\/Dockerfile/.test(path)));
});

const BAKED = {
  "docker-bake.hcl": `variable "PART" { default = "one" }
target "base" { context = "base" }
target "app" {
  dockerfile = "app.Dockerfile"
  args = { PART = upper(PART) }
  contexts = { base = "target:base", shared = "common" }
}
target "other" { context = "other" }`,
  "app.Dockerfile": "FROM base\nARG PART\nCOPY $PART /part\nCOPY --from=shared taken /",
  "base/Dockerfile": "FROM scratch\nCOPY a /",
  "other/Dockerfile": "FROM scratch\nCOPY a /",
  ...Object.fromEntries(
    ["ONE", "TWO", "base/a", "base/b", "other/a", "common/taken", "common/left"].map((name) => [name, name]),
  ),
};

test("a bake image is rebuilt for what bake's own reading of it names, and for nothing else", async () => {
  const repo = Repo.create({ ...BAKED, [CONFIG]: { images: { app: { mode: "bake", target: "app" } } } });
  const rebuilding = [];
  for (const path of Object.keys(BAKED)) {
    repo.write({ [path]: `${BAKED[path]}\n` });
    if ((await planned(repo, [], { env: engine.env })).length) rebuilding.push(path);
    repo.git("checkout", ".");
  }
  expect(rebuilding).toEqual(["docker-bake.hcl", "app.Dockerfile", "base/Dockerfile", "ONE", "base/a", "common/taken"]);
});

test("whenever ko's result changes, it was planned", async () => {
  const base = Repo.create({ ...BUSYBOX, Dockerfile: FROM_BUSYBOX });
  const flags = ["--registry", engine.registry, "--image-name=base"];
  const { image_ref } = (await succeed(base, ["docker-build", "build", ...flags], { env: engine.env })).outputs;
  const env = {
    KO_DOCKER_REPO: `${engine.registry}/gopher`,
    KO_DEFAULTBASEIMAGE: image_ref,
    GOFLAGS: "-buildvcs=false",
    GOPROXY: "off",
  };
  const digestOf = ({ folder }) =>
    mustExecute(["ko", "build", "--bare", "--sbom=none", "--push=false", "./cmd"], { cwd: join(folder, "svc"), env });
  const sensitive = await sensitiveFiles(GO, "gopher", digestOf, (text) =>
    text.replace(/(?<!v0\.0\.|v0\.|v)0(?=["\n]|$)/, "1"),
  );
  expect(sensitive).toEqual(GO.reads.gopher.filter((path) => !/go\.(mod|work)$/.test(path)));
});

test("images.yaml builds a dependant after its base, on the just-built image", async () => {
  using runner = new Runner();
  const shared = { registry: `${engine.registry}/waves`, skip_arm64: true };
  const images = {
    app: { ...shared, context: "app", build_contexts: "notes=docs", depends_on: ["base"], tests: ["smoke"] },
    base: { ...shared, context: "base" },
  };
  Repo.create({
    [CONFIG]: { images },
    "base/busybox": BUSYBOX.busybox,
    "base/Dockerfile": `${FROM_BUSYBOX}ENV BASE=just-built`,
    // No such tag exists, so only the just-built base can satisfy it.
    "app/Dockerfile": `ARG TAG=stable\nFROM ${shared.registry}/base:$TAG\nCOPY --from=notes note /note`,
    "docs/note": "From a named context\n",
    "app/tests/smoke/run.sh":
      '#!/bin/sh\ndocker run --rm "$IMAGE" /bin/busybox sh -c "/bin/busybox env; /bin/busybox cat /note"',
  }).publish(runner.remote);
  expect(
    (await runner.green(template("images.yaml", { registry: shared.registry }), { name: "push" }, { env: engine.env }))
      .lines,
  ).toEqual(expect.arrayContaining(["BASE=just-built", "From a named context"]));
});
