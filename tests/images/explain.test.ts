import { expect, test } from "bun:test";
import { stringify } from "yaml";
import { CONFIG, withoutDocker } from "../plan/support.ts";
import { Repo } from "../support/repo.ts";
import { slipway, succeed } from "../support/run.ts";

const IMAGES = {
  slipway: 2,
  defaults: {
    tags: ["type=edge", "type=ref,event=branch", "type=ref,event=pr", "type=semver,pattern={{version}}"],
    flavor: "latest=false",
  },
  images: {
    api: {
      context: "api/",
      dockerfile: "../docker/Api",
      target: "run",
      build_args: "V={{version}}\nG={{describe}}",
      sign: true,
      prepare: "make",
    },
  },
};
const caller = (on, job = {}) =>
  stringify({ on, jobs: { images: { uses: "acme/slipway/.github/workflows/images.yaml@v1", ...job } } });

function project(files) {
  const repo = Repo.create({ [CONFIG]: IMAGES, ...files });
  repo.git("remote", "add", "origin", "git@github.com:Acme/shop.git");
  return repo;
}

async function explain(repo, flags, options) {
  const { outputs, stdout } = await succeed(repo, ["images", "explain", ...flags], {
    env: withoutDocker(),
    ...options,
  });
  return Object.assign(JSON.parse(outputs.images_json), { stdout });
}

test("a release is explained with the caller's inputs, and without Docker", async () => {
  const inputs = { registry: "quay.io/$\u007b{ github.repository_owner }}", platforms: "amd64" };
  const repo = project({ ".github/workflows/images.yaml": caller({ push: { tags: ["v*"] } }, { with: inputs }) });
  const images = await explain(repo, ["--tag=v1.2.3"]);
  expect([...images]).toEqual([
    {
      image_name: "api",
      dockerfile: "docker/Api",
      context: "api",
      target: "run",
      platforms: ["linux/amd64"],
      build_args: { V: "1.2.3", G: "v1.2.3" },
      prepare: true,
      sign: true,
      environment: null,
      references: ["quay.io/acme/api:1.2.3"],
    },
  ]);
  expect(images.stdout).toContain("publishes  quay.io/acme/api:1.2.3");
});

const ON_TAGS = "startsWith(github.ref, 'refs/tags/')";

test.each([
  [{ push: { branches: ["main"] } }, {}, "--branch=main", ["edge", "main"]],
  [{ push: { branches: ["main"] } }, {}, "--branch=side", []],
  [{ push: { branches: ["main"] } }, {}, "--tag=v1.0.0", []],
  [{ push: { branches: ["main"] } }, {}, "--pr=7", []],
  [{ push: { branches: ["**", "!wip/**"] } }, {}, "--branch=wip/a", []],
  [{ push: { "branches-ignore": ["wip/*"] } }, {}, "--branch=a/b", ["a-b"]],
  [{ push: { tags: ["[0-9]+.[0-9]+.[0-9]+"] } }, {}, "--tag=10.0.0", ["10.0.0"]],
  [{ push: { tags: ["[0-9]+.[0-9]+.[0-9]+"] } }, {}, "--tag=v1.0.0", []],
  [{ push: { tags: ["v*"] } }, {}, "--branch=main", []],
  [{ release: { types: ["published"] } }, {}, "--tag=v1.0.0", ["1.0.0"]],
  [{ workflow_run: { workflows: ["CI"], branches: ["main"] } }, {}, "--branch=main", ["edge", "main"]],
  [["push", "pull_request"], {}, "--pr=7", ["pr-7"]],
  ["push", { if: ON_TAGS }, "--branch=main", []],
  ["push", { if: ON_TAGS }, "--tag=v1.0.0", ["1.0.0"]],
  ["push", { if: "vars.PUBLISH == 'yes'" }, "--tag=v1.0.0", ["1.0.0"]],
])("a caller on %j with %j publishes for %s: %j", async (on, job, flag, tags) => {
  const [{ references }] = await explain(project({ ".github/workflows/images.yaml": caller(on, job) }), [flag]);
  expect(references).toEqual(tags.map((tag) => `ghcr.io/acme/api:${tag}`));
});

test("without flags, the event is the runner's, or else a push of the branch", async () => {
  const repo = project({});
  repo.git("tag", "v1.0.0");
  repo.branch("side").commit();
  const [here] = await explain(repo, []);
  expect([here.references, here.build_args.G]).toEqual([
    ["ghcr.io/acme/api:side"],
    `v1.0.0-1-g${repo.sha().slice(0, 7)}`,
  ]);
  const [released] = await explain(repo, [], { event: { name: "release", ref: "refs/tags/2.0.0" } });
  expect(released.references).toEqual(["ghcr.io/acme/api:2.0.0"]);
  expect((await slipway(repo, ["images", "explain", "--pr=1", "--tag=v1"])).code).toBe(2);
});

test("ko has no Dockerfile, and bake's is read from its file", async () => {
  const images = { go: { mode: "ko", ko_working_directory: "go" }, baked: { mode: "bake", target: "app" } };
  const bake = 'target "app" {\n context = "app"\n target = "run"\n args = { A = "1" }\n}';
  expect([...(await explain(project({ [CONFIG]: { images }, "docker-bake.hcl": bake }), []))]).toMatchObject([
    { dockerfile: null, context: "go" },
    { dockerfile: "app/Dockerfile", context: "app", target: "run", build_args: { A: "1" } },
  ]);
});

test("a pull request's summary shows what its merge would publish", async () => {
  const repo = project({ ".github/workflows/images.yaml": caller(["push", "pull_request"]) });
  const event = {
    name: "pull_request",
    ref: "refs/pull/7/merge",
    payload: { pull_request: { base: { ref: "main" } } },
  };
  const { summary } = await succeed(repo, ["images", "start", "--all"], {
    event,
    env: { GITHUB_REPOSITORY: "acme/shop" },
  });
  expect(summary).toMatch(/Once merged into `main`[\s\S]*`ghcr.io\/acme\/api:edge`/);
});

test("doctor finds a rule that would fail only on a release", async () => {
  const repo = project({
    [CONFIG]: { slipway: 2, images: { a: { tags: "type=sha,prefix={{branch}}-" } } },
    Dockerfile: "FROM scratch",
  });
  expect((await slipway(repo, ["sync", "doctor"])).stderr).toContain("for refs/tags/v1.2.3, which no registry takes");
});
