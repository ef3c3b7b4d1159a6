// What `sync migrate` writes has to run, and so do the inputs that exist to receive it.
import { expect, test } from "bun:test";
import { stringify } from "yaml";
import { Jfrog } from "../support/jfrog.ts";
import { Repo } from "../support/repo.ts";
import { succeed } from "../support/run.ts";
import { spies } from "../support/spies.ts";
import { Runner, template } from "./support/act.ts";
import { dataIn } from "./support/catalog.ts";
import { BUSYBOX, FROM_BUSYBOX, useEngine } from "./support/engine.ts";

const engine = useEngine();

test("a migrated pull request workflow checks the project, and builds and scans its image", async () => {
  using runner = new Runner();
  const file = ".github/workflows/pr.yml";
  const jobs = { tests: { uses: "epam/ai-dial-ci/.github/workflows/generic_docker_pr.yml@v1", secrets: "inherit" } };
  const repo = Repo.create({
    [file]: stringify({ on: "push", jobs }),
    Makefile: "lint:\n\t@echo linted",
    Dockerfile: "FROM scratch\nCOPY Makefile /",
  });
  repo.publish(runner.remote);
  await succeed(repo, ["sync", "migrate", "--source=OWNER/slipway", "--ref=REF"]);
  const run = (found) => runner.act(repo.read(file), { name: "push" }, { env: { ...engine.env, ...found } });
  const { code, log, jobs: results } = await run({ STAND_IN_FINDING: "LOW", STAND_IN_UNFIXED: "CRITICAL" });
  expect([code, results.image, log], log).toEqual([0, "success", expect.stringContaining("linted")]);
  expect((await run({ STAND_IN_FINDING: "HIGH" })).jobs).toMatchObject({ image: "failure", result: "failure" });
  expect((await run({ STAND_IN_LICENCE: "HIGH" })).jobs).toMatchObject({ checks: "failure", result: "failure" });
});

test("a migrated wiki workflow updates the wiki on a push, and keeps what people wrote there", async () => {
  using runner = new Runner();
  const wiki = Repo.create({ "Notes.md": "By hand" }).publish(runner.addRepository("acme/widgets.wiki"));
  const file = ".github/workflows/wiki.yml";
  const jobs = { wiki: { uses: "php-fast-forward/dev-tools/.github/workflows/wiki.yml@main" } };
  const repo = Repo.create({ [file]: stringify({ on: "push", jobs }), "composer.json": {} });
  repo.publish(runner.remote);
  await succeed(repo, ["sync", "migrate", "--source=OWNER/slipway", "--ref=REF"]);
  const { PATH } = spies({ composer: "mkdir -p .dev-tools/wiki && echo Generated > .dev-tools/wiki/Api.md" });
  await runner.green(repo.read(file), { name: "push" }, { env: { PATH } });
  expect(wiki.files("main")).toEqual(["Api.md", "Notes.md"]);
});

test("a migrated Release Please job opens the pull request, and after its merge runs the steps that publish", async () => {
  using runner = new Runner();
  const file = ".github/workflows/release.yml";
  const steps = [
    { id: "rp", uses: "googleapis/release-please-action@v4" },
    { if: "steps.rp.outputs['lib--release_created']", run: `echo "publishing \${{ steps.rp.outputs.lib--tag_name }}"` },
  ];
  const permissions = { contents: "write", "pull-requests": "write" };
  const repo = Repo.create({
    [file]: stringify({ on: "push", jobs: { release: { "runs-on": "ubuntu-latest", permissions, steps } } }),
    "release-please-config.json": { packages: { lib: {} } },
    ".release-please-manifest.json": {},
  });
  repo.commit({ "lib/package.json": { name: "@acme/lib", version: "0.0.0" } }, "feat: start");
  repo.publish(runner.remote);
  await succeed(repo, ["sync", "migrate", "--source=OWNER/slipway", "--ref=REF"]);
  const publishes = async () =>
    (await runner.green(repo.read(file), { name: "push" })).lines.includes("publishing lib-v1.0.0");
  expect(await publishes()).toBe(false);
  runner.merge(runner.pulls[0]);
  expect([await publishes(), await publishes()]).toEqual([true, false]);
});

test("dotenv reaches the build as .env, and no cache", async () => {
  using runner = new Runner();
  Repo.create({ ...BUSYBOX, ".env": "A=committed", Dockerfile: `${FROM_BUSYBOX}COPY .env /` }).publish(runner.remote);
  const caller = template(
    "docker.yaml",
    { registry: `${engine.registry}/dotenv`, skip_arm64: true },
    { dotenv: '{"A": "given-value"}' },
  );
  await runner.green(caller, { name: "push" }, { env: engine.env });
  const image = `${engine.registry}/dotenv/widgets:main`;
  expect(await engine.docker("run", "--rm", image, "/bin/busybox", "cat", "/.env")).toBe("A=given-value");
  expect(await engine.tags("dotenv/widgets")).not.toContain("buildcache-amd64");
});

test("an image in Artifactory gets a build-info, with its platforms' files", async () => {
  using jfrog = new Jfrog();
  const image = `${engine.registry}/db-docker/app`;
  const repo = Repo.create(dataIn("a"));
  await engine.docker("buildx", "build", "--push", `--tag=${image}:1.0`, `${repo.folder}/a`);
  const [{ digest }] = (await engine.manifest("db-docker/app", "1.0")).manifests;
  const paths = ["app/1.0/list.manifest.json", `app/${digest}/manifest.json`];
  for (const path of [...paths, "app/0.9/list.manifest.json"])
    jfrog.files[`db-docker/${path}`] = { sha256: path, properties: [] };
  const words = [
    "artifacts",
    "record-image",
    `--image=${image}`,
    "--tag=1.0",
    "--jf-build-name=app",
    "--jf-build-id=7",
  ];
  await succeed(repo, [...words, "--dry-run"], jfrog);
  expect(jfrog.builds).toEqual([]);
  await succeed(repo, words, jfrog);
  expect(jfrog.builds).toMatchObject([
    { number: "7", modules: [{ type: "docker", artifacts: paths.map((path) => ({ path })) }] },
  ]);
  expect(Object.values(jfrog.files).map(({ properties }) => properties.includes("build.number=7"))).toEqual([
    true,
    true,
    false,
  ]);
});

test("docker.yaml publishes the build-info when it is given a name", async () => {
  using runner = new Runner();
  using jfrog = new Jfrog();
  Repo.create(dataIn("a")).publish(runner.remote);
  jfrog.files["db-docker/widgets/main/list.manifest.json"] = { sha256: "", properties: [] };
  const place = {
    registry: `${engine.registry}/db-docker`,
    registry_username: "robot",
    context: "a",
    skip_arm64: true,
  };
  const inputs = { ...place, jf_url: jfrog.url, jf_project: "db", jf_build_name: "image" };
  await runner.green(
    template("docker.yaml", inputs, { registry_password: "granted" }),
    { name: "push" },
    { env: engine.env },
  );
  expect(jfrog.builds).toMatchObject([{ name: "image", modules: [{ id: "widgets:main" }] }]);
});
