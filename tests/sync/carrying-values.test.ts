// Values that only a run knows, which a job of the new caller works out.
import { expect, test } from "bun:test";
import { adopt, buildPush, DELETE, ON_TAG, run, SHOP, steps, tagged, workflow } from "./old-workflows.ts";

const MAIN = { push: { branches: ["main"] } };
const CHECKOUT = { uses: "actions/checkout@v4" };
const INSTALL = run("pip install upstream");
const ASK = run('echo "core=$(upstream --newest)" >> $GITHUB_OUTPUT', { id: "ask" });
const CORE = "${{ steps.ask.outputs.core }}";

test("the caller repeats the steps that work a value out, and passes it as a variable", async () => {
  const build = buildPush({ tags: `${SHOP}:core-${CORE}`, "build-args": `VERSION=${CORE}` });
  const { caller, images, stdout, references } = await adopt(
    steps(MAIN, CHECKOUT, { uses: "docker/setup-buildx-action@v3" }, INSTALL, ASK, build),
  );
  const { values, images: call } = caller().jobs;
  expect(values).toEqual({
    "runs-on": "ubuntu-latest",
    permissions: { contents: "read" },
    outputs: { CORE },
    steps: [CHECKOUT, INSTALL, ASK],
  });
  expect(call).toMatchObject({ needs: ["values"], with: { variables: "CORE=${{ needs.values.outputs.CORE }}" } });
  expect(images.shop.build_args).toEqual({ VERSION: "${{ vars.CORE }}" });
  expect(await references("--branch=main")).toEqual([`${SHOP}:core-vars.core`]);
  expect(stdout).toContain(DELETE);
});

test("the job runs only for the events that its steps ran for, and the images for all", async () => {
  const jobs = {
    ask: { outputs: { core: CORE }, steps: [ASK] },
    build: {
      needs: "ask",
      steps: [run(`docker build --push \\\n -t "${SHOP}:$CORE" .`, { env: { CORE: "${{ needs.ask.outputs.core }}" } })],
    },
  };
  const { caller, references } = await adopt({
    ...workflow(MAIN, jobs, "nightly"),
    ...steps(ON_TAG, buildPush({ tags: `${SHOP}:latest` })),
  });
  expect(caller().jobs.values).toMatchObject({ if: "github.ref == 'refs/heads/main'", steps: [ASK] });
  expect(caller().jobs.images.if).toBe("!failure() && !cancelled()");
  expect(await references("--branch=main")).toEqual([`${SHOP}:vars.core`]);
  expect(await references("--tag=v9.8.7")).toEqual([`${SHOP}:latest`]);
});

test.each([
  ["changes the repository", run("git commit -am next && git push"), `${SHOP}:${CORE}`],
  ["needs its matrix", run("pip install ${{ matrix.tool }}"), `${SHOP}:${CORE}`],
  [
    "may fetch a fork's code",
    { ...CHECKOUT, with: { ref: "${{ github.event.workflow_run.head_sha }}" } },
    `${SHOP}:${CORE}`,
  ],
  ["gives whole references", INSTALL, CORE],
])("a step that %s is not repeated", async (_, before, tag) => {
  const { caller, stdout } = await adopt(steps(MAIN, before, ASK, buildPush({ tags: `${SHOP}:latest\n${tag}` })));
  expect(Object.keys(caller().jobs)).toEqual(["images"]);
  expect(stdout).not.toContain(DELETE);
});

test.each([
  "curl -s https://api.github.com/repos/acme/shop/releases/latest | jq -r .tag_name",
  "gh release view --json tagName -q .tagName",
])("`%s` is the last tag", async (question) => {
  const { references } = await adopt(steps({ release: null }, run(`docker build --push -t ${SHOP}:$(${question}) .`)));
  expect(await references("--tag=v9.8.7")).toEqual([`${SHOP}:v9.8.7`]);
});

test("the metadata action's first edition gives its own tags", async () => {
  const inputs = { images: SHOP, "tag-semver": "{{version}}\n{{major}}", "tag-edge": true, "tag-custom": "any" };
  const meta = { id: "meta", uses: "crazy-max/ghaction-docker-meta@v1", with: inputs };
  const { references } = await adopt(steps({ push: null }, meta, buildPush()));
  expect(await references("--tag=v9.8.7")).toEqual(tagged(SHOP, "9", "9.8.7", "any", "latest"));
  expect(await references("--branch=main")).toEqual(tagged(SHOP, "any", "edge"));
});

test("an argument may hold a tag's numbers without its suffix", async () => {
  const script = `docker build --push --build-arg VERSION=core-\${GITHUB_REF_NAME%-*} -t ${SHOP} .`;
  const { images } = await adopt(steps({ push: { tags: ["*"] } }, run(script)), ["5.13.1-d"]);
  expect(images.shop.build_args).toEqual({ VERSION: "core-{{tag_numbers}}" });
});
