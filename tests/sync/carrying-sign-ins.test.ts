// The sign-ins and environments that the new caller gets.
import { expect, test } from "bun:test";
import { adopt, buildPush, DELETE, ON, ON_TAG, run, SHOP, steps, workflow } from "./old-workflows.ts";

const login = (registry) => ({
  uses: "docker/login-action@v3",
  with: { registry, username: "acme", password: "${{ secrets.KEY }}" },
});

test("a sign-in that only a base image needs is carried over", async () => {
  const files = steps(ON_TAG, login("dhi.io"), login("quay.io"), buildPush({ tags: SHOP }));
  const { caller } = await adopt({ ...files, Dockerfile: "FROM dhi.io/static" });
  expect(caller().jobs.images.secrets).toEqual({ registry_logins: "dhi.io=acme:${{ secrets.KEY }}" });
});

test("a variable in a name, an argument or a prepare is read in each run", async () => {
  const build = buildPush({ tags: "${{ vars.REGISTRY }}/shop:latest", "build-args": "VERSION=${{ vars.EDITION }}" });
  const files = steps(ON_TAG, login("${{ vars.REGISTRY }}"), run("echo ${{ vars.URL }} > url"), build);
  const { caller, images, stdout, references } = await adopt({
    ...files,
    Dockerfile: "FROM scratch\nARG VERSION\nCOPY url /",
  });
  expect(images.shop).toMatchObject({
    names: ["${{ vars.REGISTRY }}/shop"],
    build_args: { VERSION: "${{ vars.EDITION }}" },
  });
  expect(Object.values(images.shop.env)).toEqual(["${{ vars.URL }}"]);
  expect(caller().jobs.images.with.variables.split("\n").sort()).toEqual(
    ["EDITION", "REGISTRY", "URL"].map((name) => `${name}=\${{ vars.${name} }}`),
  );
  expect(caller().jobs.images.secrets).toEqual({ registry_logins: "${{ vars.REGISTRY }}=acme:${{ secrets.KEY }}" });
  expect(await references("--tag=v9.8.7")).toEqual(["vars.registry/shop:latest"]);
  expect(stdout).toContain(DELETE);
});

test("a variable with a default has that, and init says so", async () => {
  const { references, stdout } = await adopt(
    steps(ON_TAG, buildPush({ tags: "${{ vars.REGISTRY || 'ghcr.io' }}/acme/shop" })),
  );
  expect(await references("--tag=v9.8.7")).toEqual([`${SHOP}:latest`]);
  expect(stdout).toContain("It has the default for vars.REGISTRY.");
});

test("a secret that goes through a file or a variable is a build secret", async () => {
  const inputs = { tags: SHOP, "secret-files": "a=/tmp/a", "secret-envs": "b=B" };
  const { caller } = await adopt(
    steps(ON_TAG, run("printf %s ${{ secrets.A }} > /tmp/a"), buildPush(inputs, { env: { B: "${{ secrets.B }}" } })),
  );
  expect(caller().jobs.images.secrets.build_secrets).toBe("a=${{ secrets.A }}\nb=${{ secrets.B }}");
});

test("a registry in a secret is the one that the README shows, with its sign-in", async () => {
  const files = steps(
    ON_TAG,
    login("${{ secrets.REGISTRY }}"),
    buildPush({ tags: "${{ secrets.REGISTRY }}/shop:latest" }),
  );
  const { caller, references } = await adopt({ ...files, "README.md": "docker run quay.io/corner/shop:latest" });
  expect(await references("--tag=v9.8.7")).toEqual(["quay.io/corner/shop:latest"]);
  expect(caller().jobs.images.secrets).toEqual({ registry_logins: "quay.io=acme:${{ secrets.KEY }}" });
});

test("Google's sign-in gets the project, without which it would not run", async () => {
  const auth = {
    uses: "google-github-actions/auth@v2",
    with: { workload_identity_provider: "projects/1/p", service_account: "a@example.com" },
  };
  const { caller } = await adopt(
    steps(ON_TAG, auth, buildPush({ tags: "us-docker.pkg.dev/corner/images/shop:latest" })),
  );
  expect(caller().jobs.images.with).toMatchObject({
    gcp_project_id: "corner",
    gcp_workload_identity_provider: "projects/1/p",
  });
});

test("ECR's host is worked out from the role and the region", async () => {
  const role = "arn:aws:iam::123456789012:role/push";
  const { caller, references } = await adopt(
    steps(
      ON_TAG,
      { uses: "aws-actions/configure-aws-credentials@v4", with: { "role-to-assume": role, "aws-region": "eu-west-1" } },
      { id: "ecr", uses: "aws-actions/amazon-ecr-login@v2" },
      buildPush({ tags: "${{ steps.ecr.outputs.registry }}/shop:latest" }),
    ),
  );
  expect(await references("--tag=v9.8.7")).toEqual(["123456789012.dkr.ecr.eu-west-1.amazonaws.com/shop:latest"]);
  expect(caller().jobs.images.with).toMatchObject({ aws_role_arn: role, aws_region: "eu-west-1" });
});

test("each event publishes in the environment that it had", async () => {
  const environment = "${{ github.ref_type == 'tag' && 'production' || 'staging' }}";
  const build = { environment, steps: [buildPush({ tags: `${SHOP}:\${{ github.ref_name }}` })] };
  const { explain, stdout } = await adopt(workflow(ON, { build }));
  expect(await explain("--branch=main")).toMatchObject([{ environment: "staging" }]);
  expect(await explain("--tag=v9.8.7")).toMatchObject([{ environment: "production" }]);
  expect(stdout).toContain(DELETE);
});

test("a password that may be the environment's own is named", async () => {
  const build = { environment: "hub", steps: [login(""), buildPush({ tags: "acme/shop:latest" })] };
  const { stdout } = await adopt(workflow(ON_TAG, { build }));
  expect(stdout).toContain(
    "If ${{ secrets.KEY }} is a secret of the environment hub, give that the secret registry_logins",
  );
});

test.each([
  ["${{ vars.HUB_USER }}/shop", undefined, "docker.io"],
  ["${{ vars.IMAGE }}", "quay.io", "quay.io"],
])("the name %s has its job's sign-in", async (tags, registry, host) => {
  const { caller } = await adopt(steps(ON_TAG, login(registry), buildPush({ tags })));
  expect(caller().jobs.images.secrets).toEqual({ registry_logins: `${host}=acme:\${{ secrets.KEY }}` });
});

test("an AWS account that only a role's variable holds becomes a variable of its own", async () => {
  const role = { "role-to-assume": "${{ vars.ROLE }}", "aws-region": "eu-west-1" };
  const { images, caller, stdout } = await adopt(
    steps(
      ON_TAG,
      { uses: "aws-actions/configure-aws-credentials@v4", with: role },
      { id: "ecr", uses: "aws-actions/amazon-ecr-login@v2" },
      buildPush({ tags: "${{ steps.ecr.outputs.registry }}/shop" }),
    ),
  );
  expect(images.shop.names).toEqual(["${{ vars.ECR_ACCOUNT_ID }}.dkr.ecr.eu-west-1.amazonaws.com/shop"]);
  expect(caller().jobs.images.with).toMatchObject({ aws_role_arn: "${{ vars.ROLE }}", aws_region: "eu-west-1" });
  expect(stdout).toContain("Set the variable ECR_ACCOUNT_ID");
});
