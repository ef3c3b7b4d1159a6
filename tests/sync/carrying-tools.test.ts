// The less usual ways in which scripts start a build.
import { expect, test } from "bun:test";
import { adopt, buildPush, DOCKERFILE, metadata, ON_TAG, run, SHOP, steps, workflow } from "./old-workflows.ts";

const GORELEASER = { dockers: [{ image_templates: [`${SHOP}:{{ .Version }}`] }] };

test.each([
  "go run github.com/goreleaser/goreleaser/v2@latest",
  "go tool -modfile tools.mod goreleaser",
  "./bin/goreleaser-v2.12.7",
  "docker run --rm -e GITHUB_TOKEN -w /src ghcr.io/goreleaser/goreleaser-cross:v1.24",
])("goreleaser is followed as `%s`", async (command) => {
  const { references } = await adopt({ ".goreleaser.yaml": GORELEASER, ...steps(ON_TAG, run(`${command} release`)) });
  expect(await references("--tag=v9.8.7")).toEqual([`${SHOP}:9.8.7`]);
});

test("goreleaser in a folder of its own builds from there", async () => {
  const release = { uses: "goreleaser/goreleaser-action@v6", with: { workdir: "api", args: "release" } };
  const { images } = await adopt({
    "api/.goreleaser.yaml": GORELEASER,
    "api/Dockerfile": DOCKERFILE,
    ...steps(ON_TAG, release),
  });
  expect(images.shop).toMatchObject({ context: "api", prepare: expect.stringMatching(/^cd api\n.*go build/) });
});

test("goreleaser that is told to skip Docker publishes no image", async () => {
  const { stdout } = await adopt({
    ".goreleaser.yaml": GORELEASER,
    ...steps(ON_TAG, run("goreleaser release --skip-docker")),
  });
  expect(stdout).not.toContain("as before");
});

test("git name-rev gives the release's tag, and freeing disk space is no prepare", async () => {
  const script = `docker build --push -t ${SHOP}:$(git name-rev --tags --name-only HEAD) .`;
  const files = steps(ON_TAG, run('sudo rm -rf "$AGENT_TOOLSDIRECTORY"'), run(script));
  const { references, images } = await adopt({ ...files, Dockerfile: "FROM scratch\nCOPY . /" });
  expect([await references("--tag=v9.8.7"), images.shop.prepare]).toEqual([[`${SHOP}:v9.8.7`], undefined]);
});

const buildFrom = (file) => `docker buildx build --push -t ${SHOP} -f ${file} .`;

test("Kubebuilder's copy of the Dockerfile is the Dockerfile", async () => {
  const copy = String.raw`sed -e '1 s/\(^FROM\)/FROM --platform=$BUILDPLATFORM/; t' Dockerfile > Dockerfile.cross`;
  const { images } = await adopt(steps(ON_TAG, run(`${copy}\n${buildFrom("Dockerfile.cross")}`)));
  expect([images.shop.dockerfile, images.shop.prepare]).toEqual(["Dockerfile", undefined]);
});

test("a file that an unknown program prints is made by that program", async () => {
  const { images } = await adopt(steps(ON_TAG, run(`m4 Dockerfile > made\n${buildFrom("made")}`)));
  expect(images.shop.prepare).toContain("m4 Dockerfile > made");
});

test("platforms with a Dockerfile each are one image, whose prepare chooses", async () => {
  const part = (file, arch) =>
    buildPush({ file, platforms: `linux/${arch}`, tags: `${SHOP}:\${{ github.sha }}-${arch}` });
  const merge = run(`docker buildx imagetools create -t ${SHOP} ${SHOP}:$GITHUB_SHA-amd64 ${SHOP}:$GITHUB_SHA-arm64`);
  const files = steps(ON_TAG, part("Dockerfile", "amd64"), part("Dockerfile.arm", "arm64"), merge);
  const { images, references } = await adopt({ ...files, "Dockerfile.arm": DOCKERFILE });
  expect(await references("--tag=v9.8.7")).toEqual([`${SHOP}:latest`]);
  expect(images.shop.dockerfile).toBe("Dockerfile.chosen");
  expect(images.shop.prepare).toContain("linux/arm64)\ncp Dockerfile.arm Dockerfile.chosen");
});

test("a prepare needs none of the runner's variables", async () => {
  const stamp = run('echo "$GITHUB_SHA" > ${{ github.workspace }}/stamp\necho done=1 >> $GITHUB_OUTPUT');
  const files = steps(ON_TAG, stamp, buildPush({ tags: SHOP }));
  const { images, repo } = await adopt({ ...files, Dockerfile: "FROM scratch\nCOPY stamp /" });
  const env = { PATH: process.env.PATH, PREPARE_COMMIT: "abc" };
  const { exitCode } = Bun.spawnSync(["bash", "-euc", images.shop.prepare], { cwd: repo.folder, env });
  expect([exitCode, repo.read("stamp"), images.shop.env]).toEqual([0, "abc\n", { PREPARE_COMMIT: "{{commit}}" }]);
});

test("make takes a variable after a backslash that YAML has folded into its line", async () => {
  const Makefile = "push:\n\tdocker build --push -t $(NAME) .\n";
  const { references } = await adopt({ Makefile, ...steps(ON_TAG, run(`make push \\ NAME=${SHOP}`)) });
  expect(await references("--tag=v9.8.7")).toEqual([`${SHOP}:latest`]);
});

test("a bake target may read another's tags", async () => {
  const bake =
    'target "docker-metadata-action" {}\ntarget "default" {\n  tags = target.docker-metadata-action.tags\n}\n';
  const build = {
    uses: "docker/bake-action@v6",
    with: { push: true, files: "docker-bake.hcl\n${{ steps.meta.outputs.bake-file }}" },
  };
  const { references } = await adopt({
    "docker-bake.hcl": bake,
    ...steps(ON_TAG, metadata({ flavor: "latest=false" }), build),
  });
  expect(await references("--tag=v9.8.7")).toEqual([`${SHOP}:v9.8.7`]);
});

test("a quoted text that ends as far left as its key is read, as GitHub reads it", async () => {
  const text = `on: push\njobs:\n  a:\n    steps:\n      - run: "docker build --push\n          -t ${SHOP} .\n        "\n`;
  const { references } = await adopt({ ".github/workflows/docker.yml": text });
  expect(await references("--branch=main")).toEqual([`${SHOP}:latest`]);
});

test("a matrix of the folders that git says have changed has them all", async () => {
  const list =
    'echo "all=$(git diff --name-only HEAD~1 | grep ^apps/ | cut -d/ -f2 | jq -R . | jq -sc .)" >> $GITHUB_OUTPUT';
  const changed = { outputs: { all: "${{ steps.list.outputs.all }}" }, steps: [run(list, { id: "list" })] };
  const build = {
    needs: "changed",
    strategy: { matrix: { app: "${{ fromJSON(needs.changed.outputs.all) }}" } },
    steps: [run(`docker build --push -t ${SHOP}-\${{ matrix.app }}:\${GITHUB_SHA::4} apps/\${{ matrix.app }}`)],
  };
  const files = {
    "apps/a/Dockerfile": DOCKERFILE,
    "apps/b/Dockerfile": DOCKERFILE,
    ...workflow(ON_TAG, { changed, build }),
  };
  const { references, repo } = await adopt(files);
  expect(await references("--tag=v9.8.7")).toEqual(["a", "b"].map((app) => `${SHOP}-${app}:${repo.sha().slice(0, 4)}`));
});

test("the metadata action's file may be moved, and read with jq's optional paths", async () => {
  const script = `mv \${{ steps.meta.outputs.bake-file }} /tmp/meta.json
docker build --push $(jq -r '.target | to_entries[0].value.tags[]? | "-t " + .' /tmp/meta.json) .`;
  const { references } = await adopt(steps(ON_TAG, metadata({ tags: "type=semver,pattern={{major}}" }), run(script)));
  expect(await references("--tag=v9.8.7")).toEqual([`${SHOP}:9`, `${SHOP}:latest`]);
});

test("a workflow that only its name gives away is named", async () => {
  const { stdout } = await adopt(workflow(ON_TAG, { a: { steps: [run("nix run .#ship")] } }, "publish-images"));
  expect(stdout).toContain("init could not tell what it publishes");
});

test("a schedule that rebuilds the last release stays, so that no newer code gets that release's tags", async () => {
  const last = run('echo "tag=$(git tag --sort=-v:refname | head -1)" >> $GITHUB_OUTPUT', { id: "last" });
  const checkout = { uses: "actions/checkout@v4", with: { ref: "${{ steps.last.outputs.tag }}" } };
  const build = buildPush({ tags: `${SHOP}:latest` });
  const { caller, stdout } = await adopt({
    ...steps(ON_TAG, build),
    ...workflow({ schedule: [{ cron: "0 7 * * 1" }] }, { a: { steps: [last, checkout, build] } }, "rebuild"),
  });
  expect(caller().on).toEqual(ON_TAG);
  expect(stdout).toContain("It rebuilds an earlier release");
});
