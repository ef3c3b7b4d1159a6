// Releases that do not start with the push of a tag.
import { expect, test } from "bun:test";
import { adopt, buildPush, DELETE, ON_TAG, run, SHOP, steps, tagged, workflow } from "./old-workflows.ts";

const MAIN = { push: { branches: ["main"] } };

test("a release that Release Please makes in the same run is relayed to the caller", async () => {
  const release = { id: "release", uses: "googleapis/release-please-action@v4" };
  const tags = `${SHOP}:\${{ steps.release.outputs.version }},${SHOP}:latest`;
  const files = steps(MAIN, release, buildPush({ tags }, { if: "steps.release.outputs.release_created" }));
  const { references, caller } = await adopt(files);
  expect(await references("--tag=v9.8.7")).toEqual(tagged(SHOP, "9.8.7", "latest"));
  expect(await references("--branch=main")).toEqual([]);
  expect(caller().on).toHaveProperty("workflow_dispatch");
  expect(caller("relay-release")).toMatchObject({
    on: { workflow_run: { workflows: ["docker"] } },
    jobs: { "relay-release": { with: { workflow: "images.yaml", tags: "v[0-9]*" } } },
  });
});

const BUMP = `IFS=. read -r major minor patch <<< "$(git tag -l --sort=-v:refname | head -1 | tr -d v)"
echo "version=$major.$minor.$((patch + 1))" >> $GITHUB_OUTPUT`;
const VERSION = "${{ steps.next.outputs.version }}";
const TAGGING = run(`git tag -a -m Release v${VERSION} && git push --tags`);
const publishing = (more) =>
  buildPush({ tags: `${SHOP}:${VERSION},${SHOP}:latest`, "build-args": `VERSION=v${VERSION}` }, more);

test.each([
  ["raises the last tag's version", { workflow_dispatch: null }, BUMP, TAGGING],
  [
    "asks a program for the version",
    MAIN,
    'echo "version=$(./next.py)" >> $GITHUB_OUTPUT',
    run(`gh release create v${VERSION}`),
  ],
  [
    "raises it and has an action tag it",
    MAIN,
    BUMP,
    { uses: "softprops/action-gh-release@v2", with: { tag_name: `v${VERSION}` } },
  ],
])("the release of a script that %s is relayed", async (_, on, script, tagging) => {
  const { explain, references, caller } = await adopt(steps(on, run(script, { id: "next" }), publishing(), tagging));
  expect(await explain("--tag=v9.8.7")).toMatchObject([{ build_args: { VERSION: "v9.8.7" } }]);
  expect(await references("--tag=v9.8.7")).toEqual(tagged(SHOP, "9.8.7", "latest"));
  expect(await references("--branch=main")).toEqual([]);
  expect(caller("relay-release").on.workflow_run.workflows).toEqual(["docker"]);
});

test("a typed version that the workflow tags is relayed, so there is still one button", async () => {
  const on = { workflow_dispatch: { inputs: { tag: { required: true } } } };
  const { references } = await adopt(
    steps(on, run("git tag ${{ inputs.tag }}"), buildPush({ tags: `${SHOP}:\${{ inputs.tag }}` })),
  );
  expect(await references("--tag=v9.8.7")).toEqual([`${SHOP}:v9.8.7`]);
});

const FROM_FILE = run('echo "version=$(cat VERSION)" >> $GITHUB_OUTPUT', { id: "next" });

test("a file's version that is released only when it is new is not published by every push", async () => {
  const isNew = { if: "contains(github.event.head_commit.message, 'release')" };
  const build = { ...isNew, steps: [FROM_FILE, publishing(), TAGGING] };
  const edge = workflow(MAIN, { edge: { steps: [buildPush({ tags: `${SHOP}:edge` })] } }, "edge");
  const { references } = await adopt({ VERSION: "1.0.0", ...edge, ...workflow(MAIN, { build }) });
  expect(await references("--branch=main")).toEqual([`${SHOP}:edge`]);
  expect(await references("--tag=v9.8.7")).toEqual(tagged(SHOP, "9.8.7", "latest"));
});

test("a file's version that every push publishes stays with the push", async () => {
  const { references } = await adopt({ VERSION: "1.0.0", ...steps(MAIN, FROM_FILE, publishing(), TAGGING) });
  expect(await references("--branch=main")).toEqual(tagged(SHOP, "1.0.0", "latest"));
});

test("a raised version that is not tagged gets into no rule", async () => {
  const { images, stdout } = await adopt(steps(MAIN, run(BUMP, { id: "next" }), publishing()));
  expect(images.shop.tags).toHaveLength(1);
  expect(stdout).toMatch(/no longer .*: 1\.2\.3/);
});

test("what follows another workflow's run for a branch is carried over for that branch's push", async () => {
  const build = { if: "github.event.workflow_run.head_branch == 'dev'", steps: [buildPush({ tags: `${SHOP}:dev` })] };
  const files = { ...workflow("push", {}, "ci"), ...workflow({ workflow_run: { workflows: ["ci"] } }, { build }) };
  const { references } = await adopt(files);
  expect([await references("--branch=dev"), await references("--branch=main")]).toEqual([[`${SHOP}:dev`], []]);
});

test("a workflow that a tag's creation starts is carried over for the tag's push", async () => {
  const files = steps({ create: { tags: ["v*"] } }, buildPush({ tags: `${SHOP}:\${{ github.event.ref }}` }));
  const { references, caller } = await adopt(files);
  expect(caller().on).toEqual({ push: { tags: ["v*"] } });
  expect(await references("--tag=v9.8.7")).toEqual([`${SHOP}:v9.8.7`]);
});

test("the parts of a version that a person types in become rules", async () => {
  const on = { workflow_dispatch: { inputs: { version: { required: true, description: "Such as v1.2.3" } } } };
  const script = `v=\${{ inputs.version }}; v=\${v#v}; docker build --push -t ${SHOP}:$v -t ${SHOP}:\${v%%.*} .`;
  const { images } = await adopt(steps(on, run(script)));
  expect(images.shop.tags.map((rule) => rule.replace(/,enable.*/, "")).sort()).toEqual([
    "type=semver,pattern={{major}},value=${{ inputs.version }}",
    "type=semver,pattern={{version}},value=${{ inputs.version }}",
  ]);
});

test("a field of the event that no sample has is not taken for empty", async () => {
  const files = steps({ release: null }, buildPush({ tags: `${SHOP}:\${{ github.event.release.id }}` }));
  const { references, stdout } = await adopt(files);
  expect(await references("--tag=v9.8.7")).toEqual([]);
  expect(stdout).toContain("github.event.release.id");
});

test("a check of the tag that no sample passes does not hide the release", async () => {
  const check = { steps: [run('[ "v$(cut -c1 VERSION)" = "$GITHUB_REF_NAME" ] || exit 1')] };
  const build = { needs: "check", steps: [buildPush({ tags: `${SHOP}:\${{ github.ref_name }}` })] };
  const { references } = await adopt({ VERSION: "1.0.0", ...workflow(ON_TAG, { check, build }) });
  expect(await references("--tag=v9.8.7")).toEqual([`${SHOP}:v9.8.7`]);
});

test("a sample's prerelease gets into no rule", async () => {
  const script = `docker build --push -t ${SHOP}:$(echo $GITHUB_REF_NAME | sed -E 's/v([0-9]+)[0-9.]*/\\1/') .`;
  const { images, stdout } = await adopt(steps(ON_TAG, run(script)));
  expect(JSON.stringify(images)).not.toContain("rc");
  expect(stdout).toMatch(/no longer .*: 1-rc\.4/);
});

const POM = "<project>\n  <parent>\n    <version>3.3.0</version>\n  </parent>\n  <version>2.4.1</version>\n</project>";

test.each([
  ["./mvnw help:evaluate -Dexpression=project.version -q -DforceStdout", { "pom.xml": POM }],
  ["./gradlew -q properties | awk '/^version:/ {print $2}'", { "gradle.properties": "version=2.4.1\n" }],
  [
    "cargo metadata --no-deps | jq -r '.packages[0].version'",
    { "Cargo.toml": '[package]\nname = "a"\nversion = "2.4.1"' },
  ],
  [`node -p "require('./package').version"`, { "package.json": { version: "2.4.1" } }],
  ["grep -n APP= versions | cut -d= -f2", { versions: "GO=1.2.0\nAPP=2.4.1\n" }],
])("the version that `%s` prints is read from its file", async (command, files) => {
  const { references, images } = await adopt({
    ...files,
    ...steps(MAIN, run(`docker build --push -t ${SHOP}:$(${command}) .`)),
  });
  expect(await references("--branch=main")).toEqual([`${SHOP}:2.4.1`]);
  expect(JSON.stringify(images)).not.toContain("2.4.1");
});

test("the last tag, after semantic-release has run, is the release's own", async () => {
  const script = `npx semantic-release\ndocker build --push -t ${SHOP}:$(git describe --tags --abbrev=0) .`;
  const { references } = await adopt(
    steps(MAIN, { uses: "actions/checkout@v4", with: { "fetch-depth": 0 } }, run(script)),
  );
  expect(await references("--tag=v9.8.7")).toEqual([`${SHOP}:v9.8.7`]);
  expect(await references("--branch=main")).toEqual([]);
});

test("a release may promote what its tag's push has built", async () => {
  const { references } = await adopt({
    ...steps(ON_TAG, buildPush({ tags: `${SHOP}:\${{ github.ref_name }}` })),
    ...workflow(
      { release: null },
      { a: { steps: [run(`docker buildx imagetools create -t ${SHOP}:latest ${SHOP}:$GITHUB_REF_NAME`)] } },
      "promote",
    ),
  });
  expect(await references("--tag=v9.8.7")).toEqual(tagged(SHOP, "latest", "v9.8.7"));
});

test("a release is on the default branch, and a suffix that a filter names has its own tags", async () => {
  const script = `if [[ $GITHUB_REF_NAME == *-test ]]; then t=test
elif git merge-base --is-ancestor HEAD origin/main; then t=latest; else t=other; fi
docker build --push -t ${SHOP}:$t .`;
  const { references } = await adopt(steps({ push: { tags: ["v[0-9]+.[0-9]+.[0-9]+", "v*-test"] } }, run(script)));
  expect([await references("--tag=v9.8.7"), await references("--tag=v9.8.7-test")]).toEqual([
    [`${SHOP}:latest`],
    [`${SHOP}:test`],
  ]);
});

test("a filter that counts digits lets releases through, and a calendar's version keeps its zero", async () => {
  const files = steps(
    { push: { tags: ["v[0-9][0-9].[0-9][0-9].[0-9]+"] } },
    run(`docker build --push -t ${SHOP}:\${GITHUB_REF_NAME#v} .`),
  );
  const { references, stdout } = await adopt(files, ["v25.12.1", "v26.01.1"]);
  expect(await references("--tag=v26.02.1")).toEqual([`${SHOP}:26.02.1`]);
  expect(stdout).toContain(DELETE);
});

test("a manual workflow that publishes the releases is carried over beside the branch's", async () => {
  const typed = { workflow_dispatch: { inputs: { tag: { required: true } } } };
  const { caller, references, stdout } = await adopt({
    ...steps(MAIN, buildPush({ tags: `${SHOP}:latest` })),
    ...workflow(typed, { a: { steps: [buildPush({ tags: `${SHOP}:\${{ inputs.tag }}` })] } }, "release"),
  });
  expect(caller().on.workflow_dispatch).toEqual(typed.workflow_dispatch);
  expect(await references("--branch=main")).toEqual([`${SHOP}:latest`]);
  expect(stdout).not.toContain("Not carried over");
});

test("where the legs of a matrix race for a tag, the first has it", async () => {
  const build = buildPush({ target: "${{ matrix.kind }}", tags: `${SHOP}:\${{ matrix.kind }},${SHOP}:latest` });
  const { explain } = await adopt({
    Dockerfile: "FROM alpine AS plain\nFROM alpine AS full\n",
    ...workflow(ON_TAG, { a: { strategy: { matrix: { kind: ["plain", "full"] } }, steps: [build] } }),
  });
  const lists = (await explain("--tag=v9.8.7")).map(({ references }) => references.toSorted());
  expect(lists).toContainEqual(tagged(SHOP, "latest", "plain"));
  expect(lists).toContainEqual(tagged(SHOP, "full"));
});

test("a check that only tags undergo does not hide the release behind a manual run", async () => {
  const check = run("[[ $GITHUB_REF_NAME =~ ^v[0-9]{2}\\. ]] || exit 1", { if: "github.event_name == 'push'" });
  const files = steps({ ...ON_TAG, workflow_dispatch: null }, check, buildPush({ tags: `${SHOP}:latest` }));
  expect(await (await adopt(files)).references("--tag=v26.1.0")).toEqual([`${SHOP}:latest`]);
});

test("tags that end in a revision have a sample, and git's description may lose its v", async () => {
  const script = `[[ $GITHUB_REF_NAME == *-r[0-9]* ]] && docker build --push -t ${SHOP}:\${GITHUB_REF_NAME%-r*} .
[[ $GITHUB_REF_TYPE == tag ]] || docker build --push -t ${SHOP}:$(git describe --tags | cut -c2-) .`;
  const whole = { uses: "actions/checkout@v4", with: { "fetch-depth": 0 } };
  const { references, stdout } = await adopt(steps({ push: null }, whole, run(script)), ["v1.6.3-r0"]);
  expect(await references("--tag=v9.8.7-r2")).toEqual([`${SHOP}:v9.8.7`]);
  expect(stdout).toContain(DELETE);
});

test("an environment may have its branch's name", async () => {
  const job = { environment: "${{ github.ref_name }}", steps: [buildPush({ tags: SHOP })] };
  const { explain } = await adopt(workflow({ push: { branches: ["main", "staging"] } }, { job }));
  expect(await explain("--branch=staging")).toMatchObject([{ environment: "staging" }]);
});
