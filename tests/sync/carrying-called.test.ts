// Workflows and actions that a team keeps in another repository.
import { expect, test } from "bun:test";
import { adopt, buildPush, DELETE, metadata, ON, ON_TAG, run, SHOP, steps, tagged, workflow } from "./old-workflows.ts";
import { PIN, sync } from "./support.ts";

const SHARED = {
  ...workflow(
    { workflow_call: { inputs: { image: { type: "string" } } } },
    { inner: { uses: "./.github/workflows/inner.yml", with: { image: "${{ inputs.image }}" }, secrets: "inherit" } },
    "publish",
  ),
  ...workflow(
    { workflow_call: { inputs: { image: { type: "string" } } } },
    {
      build: {
        steps: [
          {
            uses: "docker/login-action@v3",
            with: { registry: "quay.io", username: "acme", password: "${{ secrets.KEY }}" },
          },
          metadata({ images: "${{ inputs.image }}", tags: "type=edge\ntype=semver,pattern={{version}}" }),
          buildPush(),
        ],
      },
    },
    "inner",
  ),
};
const CALL = {
  uses: "acme/shared/.github/workflows/publish.yml@v1",
  with: { image: "quay.io/acme/shop" },
  secrets: { KEY: "${{ secrets.QUAY }}" },
};
const CALLER = workflow(ON, { call: CALL }, "main");
const others = { "acme/shared": SHARED };

test("another repository's workflow is followed, with those that it calls there", async () => {
  const { references, caller, stdout } = await adopt(CALLER, [], { others });
  expect(await references("--branch=main")).toEqual(["quay.io/acme/shop:edge"]);
  expect(await references("--tag=v9.8.7")).toEqual(tagged("quay.io/acme/shop", "9.8.7", "latest"));
  expect(caller().jobs.images.secrets).toEqual({ registry_logins: "quay.io=acme:${{ secrets.QUAY }}" });
  expect(stdout).toContain(DELETE);
});

test("doctor, which fetches nothing, knows that workflow from init's copy", async () => {
  const { repo } = await adopt(CALLER, [], { others });
  const { stdout, stderr } = await sync(repo, "doctor", ...PIN.slice(0, 2));
  expect(stdout + stderr).toContain("This workflow and Slipway both push quay.io/acme/shop:edge");
});

test.each([
  ["cannot be fetched", {}],
  ["may not be fetched", { others, flags: ["--offline"] }],
])("one that %s is named, and nothing is pushed beside it", async (_, options) => {
  const { references, stdout } = await adopt(CALLER, [], options);
  expect(stdout).toContain("It calls acme/shared/.github/workflows/publish.yml@v1, which init could not read.");
  expect(await references("--branch=main")).toEqual([]);
});

test("a call of the repository's own workflow by its whole name needs no fetch", async () => {
  const call = { ...CALL, uses: "acme/shop/.github/workflows/publish.yml@main" };
  const { references } = await adopt({ ...SHARED, ...workflow(ON, { call }, "main") });
  expect(await references("--branch=main")).toEqual(["quay.io/acme/shop:edge"]);
});

const SCRIPT = '#!/bin/sh\ndocker build -t "$INPUT_NAME:${1#v}" .\ndocker push "$INPUT_NAME:${1#v}"\n';
const inputs = { name: {}, version: { default: "${{ github.ref_name }}" } };

test.each([
  [
    "composite",
    {
      using: "composite",
      steps: [
        run('"$GITHUB_ACTION_PATH/push.sh" ${{ inputs.version }}', { env: { INPUT_NAME: "${{ inputs.name }}" } }),
      ],
    },
  ],
  ["Docker", { using: "docker", image: "Dockerfile", args: ["${{ inputs.version }}"] }],
])("a %s action is followed into its script", async (_, runs) => {
  const action = { "action.yml": { inputs, runs }, "push.sh": SCRIPT, Dockerfile: 'ENTRYPOINT ["/push.sh"]' };
  const files = steps(ON_TAG, { uses: "acme/docker-action@v1", with: { name: SHOP } });
  const { references } = await adopt(files, [], { others: { "acme/docker-action": action } });
  expect(await references("--tag=v9.8.7")).toEqual([`${SHOP}:9.8.7`]);
});

test("a prepare never names an action's own files", async () => {
  const runs = { using: "composite", steps: [run("${{ github.action_path }}/make.sh")] };
  const action = { "action.yml": { runs }, "make.sh": "#!/bin/sh\ngo build -o out/app .\n" };
  const files = steps(ON_TAG, { uses: "acme/for-docker@v1" }, buildPush({ tags: SHOP }));
  const { images } = await adopt({ ...files, Dockerfile: "FROM scratch\nCOPY out/app /" }, [], {
    others: { "acme/for-docker": action },
  });
  expect(images.shop.prepare).toBe("go build -o out/app .");
});

test("a push that only an unknown action's output decides is named, also in a called workflow", async () => {
  const build = {
    steps: [
      { id: "how", uses: "acme/choose@v1" },
      buildPush({ push: undefined, tags: SHOP, outputs: "${{ steps.how.outputs.value }}" }),
    ],
  };
  const { stdout } = await adopt({
    ...workflow({ workflow_call: null }, { build }, "artifacts"),
    ...workflow(ON_TAG, { call: { uses: "./.github/workflows/artifacts.yml" } }, "main"),
  });
  expect(stdout).toContain("only a run knows whether it pushes");
  expect(stdout).not.toContain(DELETE);
});

test("a sign-in within a called workflow that publishes in an unknown way names the caller", async () => {
  const build = { steps: [{ uses: "docker/login-action@v3" }, run("node publish.js")] };
  const { stdout } = await adopt({
    ...workflow({ workflow_call: null }, { build }, "artifacts"),
    ...workflow(ON_TAG, { call: { uses: "./.github/workflows/artifacts.yml" } }, "main"),
  });
  expect(stdout).toMatch(/main\.yml, beside Slipway:\n.*\n.*could not tell what it publishes/);
});
