// What init cannot carry over from a team's own workflows, and what it says and does instead.
import { expect, test } from "bun:test";
import { adopt, buildPush, DOCKERFILE, ON, ON_TAG, run, SHOP, steps, workflow } from "./old-workflows.ts";

test("an index that also holds an image for Windows is published without it", async () => {
  const { explain, stdout } = await adopt({
    "windows.Dockerfile": DOCKERFILE,
    ...steps(
      ON_TAG,
      buildPush({ tags: `${SHOP}:\${{ github.sha }}-a`, file: "windows.Dockerfile", platforms: "windows/amd64" }),
      buildPush({ tags: `${SHOP}:\${{ github.sha }}-b` }),
      run(`docker buildx imagetools create -t ${SHOP}:latest ${SHOP}:$GITHUB_SHA-a ${SHOP}:$GITHUB_SHA-b`),
    ),
  });
  expect(await explain("--tag=v9.8.7")).toMatchObject([{ platforms: ["linux/amd64"], references: [`${SHOP}:latest`] }]);
  expect(stdout).toContain("The platform windows/amd64 is left out.");
});

test("a written file that git ignores is named", async () => {
  const { stdout } = await adopt({ ".gitignore": "images.json", ...steps(ON_TAG, buildPush({ tags: SHOP })) });
  expect(stdout).toContain("Git ignores .github/images.json.");
});

test("a commit's id that is cut to a second length is named", async () => {
  const { images, stdout } = await adopt(
    steps(ON_TAG, run(`docker build --push -t ${SHOP}:\${GITHUB_SHA::7} --build-arg COMMIT=\${GITHUB_SHA::8} .`)),
  );
  expect(images.shop.build_args).toBeUndefined();
  expect(stdout).toContain("The argument COMMIT is left out");
});

test("beside a call of another repository's workflow for images, nothing is pushed", async () => {
  const files = workflow(ON, { a: { uses: "acme/shared/.github/workflows/default.yml@main" } }, "build_image");
  expect(await (await adopt(files)).references("--branch=main")).toEqual([]);
});

test("an image that is built on Windows is left out, and not built for Linux", async () => {
  const job = (runner, tag) => ({ "runs-on": runner, steps: [buildPush({ tags: `${SHOP}:${tag}` })] });
  const jobs = { a: job("ubuntu-latest", "latest"), b: job("windows-2022", "nano") };
  const { references, stdout } = await adopt(workflow(ON_TAG, jobs));
  expect(await references("--tag=v9.8.7")).toEqual([`${SHOP}:latest`]);
  expect(stdout).toContain("shop-nano: It is left out, since it is not for Linux.");
});

test("a merge that also catches another flavour's digests keeps one image for each platform, and says so", async () => {
  const build = (file, artifact) => ({
    steps: [
      buildPush({ file, tags: "", outputs: `type=image,name=${SHOP},push-by-digest=true,push=true` }, { id: "b" }),
      run('d="${{ steps.b.outputs.digest }}"; touch "/tmp/d/${d#sha256:}"'),
      { uses: "actions/upload-artifact@v4", with: { name: artifact, path: "/tmp/d/*" } },
    ],
  });
  const merge = (pattern, tag) => ({
    needs: ["plain", "slim"],
    steps: [
      { uses: "actions/download-artifact@v4", with: { path: "/tmp/d", pattern, "merge-multiple": true } },
      run(`cd /tmp/d; docker buildx imagetools create -t ${SHOP}:${tag} $(printf '${SHOP}@sha256:%s ' *)`),
    ],
  });
  const { explain, stdout } = await adopt({
    "Dockerfile.slim": DOCKERFILE,
    ...workflow(ON_TAG, {
      plain: build("Dockerfile", "d-amd64"),
      slim: build("Dockerfile.slim", "d-slim-amd64"),
      mergePlain: merge("d-*", "latest"),
      mergeSlim: merge("d-slim-*", "slim"),
    }),
  });
  expect(await explain("--tag=v9.8.7")).toMatchObject([
    { dockerfile: "Dockerfile", references: [`${SHOP}:latest`] },
    { dockerfile: "Dockerfile.slim", references: [`${SHOP}:slim`] },
  ]);
  expect(stdout).toContain("It pushes different images as latest.");
});

test("what only a run knows is named, and never called the same", async () => {
  const inputs = {
    tags: "${{ secrets.HUB_USER }}/shop:latest\n${{ secrets.HUB_USER }}/shop:${{ steps.next.outputs.version }}",
    "build-args": "VERSION=${{ steps.next.outputs.flavour }}",
  };
  const { stdout, references } = await adopt({
    "README.md": "    docker run -p 80:80 acmecorp/shop:latest\n",
    "tools/Dockerfile": DOCKERFILE,
    ...steps(
      { push: { branches: ["main"] }, repository_dispatch: null },
      { id: "next", name: "Next", uses: "some/bump-version@v1" },
      buildPush(inputs),
    ),
  });
  expect(await references("--branch=main")).toEqual(["docker.io/acmecorp/shop:latest"]);
  for (const line of [
    'no longer  docker.io/acmecorp/shop: <the output version of "Next">',
    'The argument VERSION is left out: only a run knows the output flavour of "Next"',
    "cannot read docker.io/${{ secrets.HUB_USER }}/shop, so it has docker.io/acmecorp/shop",
    "Its trigger repository_dispatch is not carried over",
    "Its sign-in to docker.io is not carried over",
    "tools/Dockerfile: no workflow that is carried over publishes it",
    "Do not delete it yet",
  ])
    expect(stdout).toContain(line);
});

test("a checkout of another branch is named, and submodules stay as they were", async () => {
  const checkout = { uses: "actions/checkout@v4", with: { ref: "develop" } };
  const { stdout, caller } = await adopt({ ".gitmodules": "", ...steps(ON_TAG, checkout, buildPush({ tags: SHOP })) });
  expect(stdout).toContain("On the tag v1.2.3 it is built from develop");
  expect(caller().jobs.images.with.submodules).toBe("false");
});

test("beside a workflow that publishes in an unknown way, nothing is pushed", async () => {
  const { references, stdout } = await adopt(steps(ON, { uses: "docker/login-action@v3" }, run("./gradlew jib")));
  expect(await references("--branch=main")).toEqual([]);
  expect(stdout).toContain("could not tell what it publishes");
});

test("a script that cannot be followed to its end is named", async () => {
  const { stdout } = await adopt(
    steps(ON_TAG, run(`a=aa${"; a=$a$a".repeat(32)}`, { name: "Grow" }), buildPush({ tags: SHOP })),
  );
  expect(stdout).toContain('the step "Grow" of build: a value in it grows too long');
});
