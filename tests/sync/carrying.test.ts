// From a team's own workflows to an images file and a caller, judged by what `images explain` then says.
import { expect, test } from "bun:test";
import {
  adopt,
  buildPush,
  DELETE,
  DOCKERFILE,
  metadata,
  ON,
  ON_TAG,
  run,
  SHOP,
  steps,
  tagged,
  workflow,
} from "./old-workflows.ts";
import { sync } from "./support.ts";

/** Each: the files, and what is published on a push to main, on the tag v9.8.7 and on v9.8.7-rc.1. */
const CASES = {
  "the action's rules": [
    steps(ON, metadata({ tags: "type=edge\ntype=ref,event=pr\ntype=semver,pattern={{version}}" }), buildPush()),
    tagged(SHOP, "edge"),
    tagged(SHOP, "9.8.7", "latest"),
    tagged(SHOP, "9.8.7-rc.1"),
  ],
  "tags from a script": [
    steps(
      ON,
      run(
        `image=$(echo "ghcr.io/\${{ github.repository }}" | tr A-Z a-z)
        tags=$image:sha-\${GITHUB_SHA::7}
        if [[ $GITHUB_REF == refs/tags/* ]]; then
          version=\${GITHUB_REF_NAME#v}
          tags=$image:$version
          [[ $version == *-* ]] || tags=$tags,$image:$(echo $version | cut -d. -f1,2),$image:stable
        fi
        echo "TAGS=$tags" >> "$GITHUB_ENV"`,
      ),
      buildPush({ tags: "${{ env.TAGS }}" }),
    ),
    tagged(SHOP, "sha-SHA"),
    tagged(SHOP, "9.8", "9.8.7", "stable"),
    tagged(SHOP, "9.8.7-rc.1"),
  ],
  "latest for the highest version that git lists": [
    steps(
      ON_TAG,
      run(
        `highest=$(git tag --list 'v*' --sort=-version:refname | grep -v -e - | head -1)
        if [[ $highest == "$GITHUB_REF_NAME" ]]; then echo LATEST=true; else echo LATEST=false; fi >> "$GITHUB_ENV"`,
      ),
      metadata({ tags: "type=ref,event=tag", flavor: "latest=${{ env.LATEST }}" }),
      buildPush(),
    ),
    [],
    tagged(SHOP, "latest", "v9.8.7"),
    tagged(SHOP, "v9.8.7-rc.1"),
  ],
  "a push that makes its own tag, where it has the secrets": [
    steps(
      { push: { branches: ["main"] } },
      { id: "tag", uses: "anothrNick/github-tag-action@v1" },
      buildPush(
        { tags: `${SHOP}:\${{ steps.tag.outputs.new_tag }}`, push: "${{ github.secret_source == 'Actions' }}" },
        { if: "steps.tag.outputs.part != ''" },
      ),
    ),
    [],
    tagged(SHOP, "v9.8.7"),
    [],
  ],
  "a command that is retried, and reads the event's file": [
    steps(ON, {
      uses: "nick-fields/retry@v3",
      with: { command: `docker build --push -t ${SHOP}:$(jq -r .ref "$GITHUB_EVENT_PATH" | cut -d/ -f3) .` },
      if: "github.event_name == 'push'",
    }),
    tagged(SHOP, "main"),
    tagged(SHOP, "v9.8.7"),
    tagged(SHOP, "v9.8.7-rc.1"),
  ],
  "names in secrets, for tags of one digit": [
    steps(
      { push: { tags: ["v[1-9].[0-9]+.[0-9]+"] } },
      buildPush({
        tags: "${{ secrets.QUAY_REPO }}:${{ github.ref_name }}\nghcr.io/${{ secrets.REPO }}/store:${{ github.ref_name }}",
      }),
      buildPush({ tags: "", outputs: `type=image,"name=${SHOP}", push-by-digest=true, push=true` }),
    ),
    [],
    ["ghcr.io/acme/store:v9.8.7", "quay.io/acme/shop:v9.8.7"],
    [],
  ],
  "a workflow for each event, one through a reusable one": [
    {
      ...workflow({ push: { branches: ["main"] } }, { a: { uses: "./.github/workflows/one.yml" } }),
      ...workflow(
        { release: { types: ["released"] } },
        { a: { uses: "./.github/workflows/one.yml", with: { tag: "${{ github.event.release.tag_name }}" } } },
        "release",
      ),
      ...workflow(
        { workflow_call: { inputs: { tag: { default: "dev" } } } },
        { b: { steps: [buildPush({ tags: `${SHOP}:\${{ inputs.tag }}` })] } },
        "one",
      ),
    },
    tagged(SHOP, "dev"),
    tagged(SHOP, "v9.8.7"),
    [],
  ],
  "a Makefile that runs a script": [
    {
      ...steps(ON_TAG, run("make push TAG=${{ github.ref_name }}")),
      Makefile:
        "IMAGE ?= quay.io/acme/my_app\npush: image\n\t./push.sh $(IMAGE) $(TAG:v%=%)\nimage:\n\tdocker build -t $(IMAGE) .\n",
      "push.sh": 'docker tag "$1" "$1:$2"\ndocker push "$1:$2"\n',
    },
    [],
    ["quay.io/acme/my_app:9.8.7"],
    ["quay.io/acme/my_app:9.8.7-rc.1"],
  ],
  bake: [
    {
      ...steps(ON_TAG, { uses: "docker/bake-action@v6", env: { TAG: "${{ github.ref_name }}" }, with: { push: true } }),
      "docker-bake.hcl": `variable "TAG" {}\ntarget "default" { tags = ["${SHOP}:\${trimprefix(TAG, "v")}"] }`,
    },
    [],
    tagged(SHOP, "9.8.7"),
    tagged(SHOP, "9.8.7-rc.1"),
  ],
  "ko without its config": [
    {
      ...steps({ push: { branches: ["main"] } }, run("ko build -B ./cmd/api", { env: { KO_DOCKER_REPO: SHOP } })),
      "go.mod": "module example.com/shop",
      "cmd/api/main.go": "package main",
    },
    [`${SHOP}/api:latest`],
    [],
    [],
  ],
  "docker/github-builder": [
    workflow(ON_TAG, {
      build: {
        uses: "docker/github-builder/.github/workflows/build.yml@v1",
        with: { output: "image", push: true, "meta-images": SHOP, "meta-tags": "type=semver,pattern={{major}}" },
      },
    }),
    [],
    tagged(SHOP, "9", "latest"),
    tagged(SHOP, "9.8.7-rc.1"),
  ],
  "Compose with an override": [
    {
      ...steps({ push: { branches: ["main"] } }, run("TAG=edge docker compose build --push")),
      "compose.yaml": { services: { app: { build: "." } } },
      "compose.override.yaml": { services: { app: { image: `${SHOP}:\${TAG}` } } },
    },
    tagged(SHOP, "edge"),
    [],
    [],
  ],
  "a release that promotes the branch's image": [
    steps(
      ON,
      buildPush({ tags: `${SHOP}:\${{ github.sha }}` }, { if: "github.ref == 'refs/heads/main'" }),
      run(`docker buildx imagetools create -t ${SHOP}:$GITHUB_REF_NAME ${SHOP}:$GITHUB_SHA`, {
        if: "github.ref_type == 'tag'",
      }),
    ),
    tagged(SHOP, "COMMIT"),
    tagged(SHOP, "v9.8.7"),
    tagged(SHOP, "v9.8.7-rc.1"),
  ],
  "another workflow's end": [
    {
      ...workflow({ push: { branches: ["main"], tags: ["v*"] } }, { test: { steps: [run("true")] } }, "tests"),
      ...steps(
        { workflow_run: { workflows: ["tests"] } },
        buildPush({ tags: `${SHOP}:\${{ github.event.workflow_run.head_branch }}` }),
      ),
    },
    tagged(SHOP, "main"),
    tagged(SHOP, "v9.8.7"),
    tagged(SHOP, "v9.8.7-rc.1"),
  ],
  "Release Please in the same run": [
    steps(
      { push: { branches: ["main"] } },
      { id: "rp", uses: "googleapis/release-please-action@v4" },
      buildPush({ tags: `${SHOP}:\${{ steps.rp.outputs.version }}` }, { if: "steps.rp.outputs.release_created" }),
    ),
    [],
    tagged(SHOP, "9.8.7"),
    [],
  ],
};

test.each(Object.keys(CASES))("init carries over %s, and publishes nothing more", async (name) => {
  const [files, ...expected] = CASES[name];
  const { references, stdout, repo } = await adopt(files);
  const events = [["--branch=main"], ["--tag=v9.8.7"], ["--tag=v9.8.7-rc.1"], ["--branch=topic"], ["--pr=3"]];
  expect(await Promise.all(events.map((flags) => references(...flags))), stdout).toEqual([...expected, [], []]);
  expect(stdout).not.toMatch(/no longer|^ +new /m);
  const { code, stderr } = await sync(repo, "doctor");
  expect([code, stderr]).toEqual([0, expect.stringContaining("and Slipway both push")]);
});

test("platforms merged from digests are one image, with its arguments, sign-ins, signature and environment", async () => {
  const legs = [
    { platform: "linux/amd64", triple: "x86_64" },
    { platform: "linux/arm/v7", triple: "armv7" },
  ];
  const args =
    "VERSION=${{ github.ref_type == 'tag' && github.ref_name || 'dev' }}\nCOMMIT=${{ github.sha }}\nTRIPLE=${{ matrix.triple }}";
  const build = {
    strategy: { matrix: { include: legs } },
    steps: [
      buildPush(
        {
          tags: "",
          platforms: "${{ matrix.platform }}",
          "build-args": args,
          outputs: `type=image,name=${SHOP},push-by-digest=true,push=true`,
        },
        { id: "b" },
      ),
      run('d="${{ steps.b.outputs.digest }}"; touch "/tmp/d/${d#sha256:}"'),
      { uses: "actions/upload-artifact@v4", with: { name: "d-${{ matrix.triple }}", path: "/tmp/d/*" } },
    ],
  };
  const merge = {
    needs: "build",
    if: "github.repository == 'acme/shop' && github.event_name == 'push'",
    environment: "${{ github.ref_type == 'tag' && 'live' || '' }}",
    steps: [
      { uses: "actions/download-artifact@v4", with: { path: "/tmp/d", pattern: "d-*", "merge-multiple": true } },
      {
        uses: "docker/login-action@v3",
        with: { username: "${{ secrets.HUB_USER }}", password: "${{ secrets.HUB_TOKEN }}" },
      },
      metadata({ images: `${SHOP}\nname=acme/store,enable=\${{ github.ref_type == 'tag' }}` }),
      run(
        `cd /tmp/d; docker buildx imagetools create $(jq -cr '.tags | map("-t " + .) | join(" ")' <<< "$DOCKER_METADATA_OUTPUT_JSON") $(printf '${SHOP}@sha256:%s ' *)`,
      ),
      run(`cosign sign --yes ${SHOP}:latest`, { if: "github.ref_type == 'tag'" }),
    ],
  };
  const { explain, caller, images, stdout, repo } = await adopt(workflow(ON, { build, merge }));
  const platforms = legs.map(({ platform }) => platform);
  expect(await explain("--branch=main")).toMatchObject([
    { platforms, build_args: { VERSION: "dev", COMMIT: "COMMIT" }, sign: false, references: [`${SHOP}:main`] },
  ]);
  expect(await explain("--tag=v9.8.7")).toMatchObject([
    {
      build_args: { VERSION: "v9.8.7" },
      sign: true,
      references: [...tagged(SHOP, "v9.8.7", "latest"), ...tagged("docker.io/acme/store", "v9.8.7", "latest")],
    },
  ]);
  expect(images.shop).toMatchObject({ environment: "live", platform_args: { "linux/arm/v7": { TRIPLE: "armv7" } } });
  expect(caller()).toMatchObject({
    on: ON,
    jobs: {
      images: {
        if: "github.repository == 'acme/shop'",
        secrets: { registry_logins: "docker.io=${{ secrets.HUB_USER }}:${{ secrets.HUB_TOKEN }}" },
      },
    },
  });
  expect(stdout).toContain(DELETE);
  repo.git("rm", "-q", ".github/workflows/docker.yml");
  expect((await sync(repo, "doctor")).stderr).toBe("");
});

test("a version from a file follows that file", async () => {
  const script = run(
    'echo "v=$(jq -r .version package.json)" >> $GITHUB_OUTPUT; echo "m=$(grep ^MAJOR Makefile | cut -d= -f2 | cut -d. -f1)" >> $GITHUB_OUTPUT',
    { id: "v" },
  );
  const tags = `${SHOP}:\${{ steps.v.outputs.v }}\n${SHOP}:api\${{ steps.v.outputs.m }}`;
  const files = { "package.json": { version: "1.0.0" }, Makefile: "MAJOR=3.1.0\n" };
  const { repo, references } = await adopt({
    ...files,
    ...steps({ push: { branches: ["main"] } }, script, buildPush({ tags })),
  });
  repo.write({ "package.json": { version: "2.5.0" }, Makefile: "MAJOR=4.0.0\n" });
  expect(await references("--branch=main")).toEqual(tagged(SHOP, "2.5.0", "api4"));
});

test.each([
  ["martinbeentjes/npm-get-version-action", {}, "current-version", "package.json", '{"version": "V"}'],
  [
    "SebRollen/toml-action",
    { file: "Cargo.toml", field: "package.version" },
    "value",
    "Cargo.toml",
    '[package]\nversion = "V"',
  ],
  ["c-py/action-dotenv-to-setenv", { "env-file": ".version" }, "TAG", ".version", "TAG=V\n"],
  ["juliangruber/read-file-action", { path: "VERSION" }, "content", "VERSION", "V\n"],
  [
    "kzrnm/get-net-sdk-project-versions-action",
    { "proj-path": "a.csproj" },
    "assembly-version",
    "a.csproj",
    "<Project>\n<AssemblyVersion>V.4</AssemblyVersion>\n</Project>",
  ],
])("the version that %s reads follows its file", async (action, inputs, output, file, text) => {
  const withVersion = (version) => ({ [file]: text.replace(/\bV\b/, version) });
  const { repo, references } = await adopt({
    ...withVersion("1.0.0"),
    ...steps(
      { push: { branches: ["main"] } },
      { id: "v", uses: `${action}@v1`, with: inputs },
      buildPush({ tags: `${SHOP}:\${{ steps.v.outputs.${output} }}` }),
    ),
  });
  repo.write(withVersion("2.5.0"));
  expect(await references("--branch=main")).toEqual([`${SHOP}:${file === "a.csproj" ? "2.5.0.4" : "2.5.0"}`]);
});

test("a release from a branch keeps the version in its name, and the key that a step wrote to a file", async () => {
  const { references, caller } = await adopt(
    steps(
      { push: { branches: ["release/v[0-9]+.[0-9]+.[0-9]+"] } },
      run('echo "$KEY" > /tmp/key; echo "V=${GITHUB_REF##*/v}" >> $GITHUB_ENV', { env: { KEY: "${{ secrets.KEY }}" } }),
      buildPush({ tags: `${SHOP}:\${{ env.V }}` }),
      run(`cosign sign --key /tmp/key ${SHOP}:$V`),
    ),
  );
  expect(await references("--branch=release/v9.8.7")).toEqual([`${SHOP}:9.8.7`]);
  expect(caller().jobs.images.secrets).toEqual({ cosign_private_key: "${{ secrets.KEY }}" });
});

test("a secret in an argument is passed by the caller", async () => {
  const inputs = { tags: SHOP, "build-args": "VERSION=1\nCOMMIT=${{ secrets.KEY }}" };
  const { images, caller, stdout } = await adopt(steps(ON_TAG, buildPush(inputs)));
  expect(images.shop).toMatchObject({ build_args: { VERSION: "1" }, secret_args: ["COMMIT"] });
  expect(caller().jobs.images.secrets).toEqual({ build_secrets: "COMMIT=${{ secrets.KEY }}" });
  expect(stdout).toContain(DELETE);
});

test("a job that may not run has its values all the same, and its dockerfile may be in lower case", async () => {
  const { explain } = await adopt({
    "app/dockerfile": DOCKERFILE,
    ...workflow(ON_TAG, {
      check: { outputs: { go: "${{ steps.a.outputs.go }}" }, steps: [{ id: "a", uses: "some/check@v1" }] },
      build: {
        needs: "check",
        if: "needs.check.outputs.go == 'true'",
        steps: [run("echo T=next >> $GITHUB_ENV"), buildPush({ context: "app", tags: `${SHOP}:\${{ env.T }}` })],
      },
    }),
  });
  expect(await explain("--tag=v9.8.7")).toMatchObject([{ dockerfile: "app/dockerfile", references: [`${SHOP}:next`] }]);
});

test("of workflows that only a person starts, the one for releases is carried over", async () => {
  const manual = (name) =>
    workflow("workflow_dispatch", { a: { steps: [buildPush({ tags: `${SHOP}:${name}` })] } }, name);
  const { images } = await adopt({ ...manual("dev"), ...manual("stable") });
  expect(images.shop.tags).toEqual([expect.stringContaining("value=stable")]);
});

test.each([
  ["${{ secrets.READER }}", { source_token: "${{ secrets.READER }}" }, DELETE],
  ["${{ steps.app.outputs.token }}", undefined, "Pass a token as the secret source_token"],
])("submodules that are fetched with %s", async (token, secrets, advice) => {
  const checkout = { uses: "actions/checkout@v4", with: { submodules: true, token } };
  const app = token.includes("app") ? [{ id: "app", uses: "actions/create-github-app-token@v2" }] : [];
  const { caller, stdout } = await adopt(steps(ON_TAG, ...app, checkout, buildPush({ tags: SHOP })));
  expect(caller().jobs.images.secrets).toEqual(secrets);
  expect(stdout).toContain(advice);
});

test.each([
  ["return context.payload.release.tag_name.replace('v', '')", ["9.8.7"]],
  ["return context.ref.replace(/^refs\\/tags\\//, '').toLowerCase();", ["v9.8.7"]],
  ["return process.env.GITHUB_REF_NAME.substring(1)", ["9.8.7"]],
  ["return context.ref.replace(/[z-a]/, '')", ["vars.result"]],
  [`return context.ref${".replace(/./g,'$&$&$&')".repeat(20)}`, ["vars.result"]],
  ["return (await github.rest.repos.getLatestRelease()).name", ["vars.result"]],
])("github-script's `%s` gives %j", async (script, tags) => {
  const { references } = await adopt(
    steps(
      { release: { types: ["published"] } },
      { id: "v", uses: "actions/github-script@v7", with: { script, "result-encoding": "string" } },
      buildPush({ tags: `${SHOP}:\${{ steps.v.outputs.result }}` }),
    ),
  );
  expect(await references("--tag=v9.8.7")).toEqual(tagged(SHOP, ...tags));
});

test("where releases are tagged with and without a v, the rules hold for both", async () => {
  const script = run('echo "V=${GITHUB_REF_NAME#v}" >> $GITHUB_ENV');
  const files = steps({ release: { types: ["published"] } }, script, buildPush({ tags: `${SHOP}:\${{ env.V }}` }));
  const { references } = await adopt(files, ["1.1.0", "v1.0.0"]);
  for (const tag of ["9.8.7", "v9.8.7"]) expect(await references(`--tag=${tag}`)).toEqual([`${SHOP}:9.8.7`]);
});

test("one manual run stands for those of several workflows, unless two publish one name", async () => {
  const publishing = (name, image, tag, platforms) =>
    workflow(
      { ...ON_TAG, workflow_dispatch: null },
      { a: { steps: [buildPush({ tags: `${image}:${tag}`, platforms })] } },
      name,
    );
  const { stdout, images } = await adopt({
    ...publishing("a", SHOP, "one", "linux/amd64,linux/arm64"),
    ...publishing("b", `${SHOP}-b`, "two", "linux/amd64"),
    ...publishing("c", SHOP, "three", "linux/arm64,linux/amd64"),
  });
  expect(stdout.match(/A manual run does what.*/g)).toEqual([
    "A manual run does what that of .github/workflows/a.yml did.",
  ]);
  expect(images.shop.platforms).toEqual(["linux/amd64", "linux/arm64"]);
});

test("the caller goes beside a workflow that has its name, which stays as it was", async () => {
  const own = workflow({ push: { tags: ["0.*"] } }, { a: { steps: [metadata(), buildPush()] } }, "images");
  const { caller, references, repo } = await adopt(own);
  expect(caller("slipway-images").on).toEqual({ push: { tags: ["0.*"] } });
  expect(await references("--tag=0.4.0")).toEqual(tagged(SHOP, "0.4.0", "latest"));
  expect(repo.git("status", "--porcelain", "--untracked-files=no")).toBe("");
});
