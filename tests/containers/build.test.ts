import { expect, test } from "bun:test";
import { isTransient } from "../../scripts/lib/images/docker/cli.ts";
import { imageTag } from "../../scripts/lib/images/docker/names.ts";
import { identityEnv, serveIdentity } from "../support/identity.ts";
import { slipway, succeed } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";
import { spies } from "../support/spies.ts";

const env = { GITHUB_REPOSITORY: "Acme/Widgets" };
const pullRequest = (full_name) => ({
  name: "pull_request",
  payload: { pull_request: { head: { repo: { full_name } } } },
});

test.each([
  ["7/merge", "7-merge"],
  ["v1.2.3+build.4", "v1.2.3-build.4"],
  ["-x/é", "x-"],
])("%s is tagged %s", (name, tag) => {
  expect(imageTag(name)).toBe(tag);
});

test("long names are cut, and stay apart", () => {
  const [a, b] = ["a", "b"].map((end) => imageTag("x".repeat(200) + end));
  expect([a.length, a === b]).toEqual([128, false]);
});

test.each([
  ["ERROR: failed to push r/a: unexpected status: 502 Bad Gateway", true],
  ["Error response from daemon: Get https://r/v2/: net/http: TLS handshake timeout", true],
  ["ERROR: failed to push r/a: 403 Forbidden", false],
  [
    '#5 curl: 503 Service Unavailable\nERROR: process "make connection reset" did not complete successfully: exit code: 2',
    false,
  ],
  [
    "ERROR: failed to push a/b: errors:\nunknown: provided digest did not match\nunknown: blob unknown to registry",
    true,
  ],
])("%j is worth a retry: %p", (output, expected) => {
  expect(isTransient(output)).toBe(expected);
});

test("prepare lower-cases the name, defaults to GHCR and picks native runners", async () => {
  const { outputs } = await succeed(
    folderWith({}),
    ["docker-build", "prepare", "--image-name=API", "--runner-arm64=graviton"],
    { env },
  );
  expect(outputs).toMatchObject({ image: "ghcr.io/acme/api", push: "true" });
  expect(JSON.parse(outputs.platforms_json).map(({ runner }) => runner)).toEqual(["ubuntu-24.04", "graviton"]);
  expect((await slipway(folderWith({}), ["docker-build", "prepare", "--image-name=a b"], { env })).code).toBe(2);
});

test.each([
  [{ name: "push", payload: { repository: { default_branch: "main" } } }, ["push-by-digest", "cache-from", "cache-to"]],
  [{ name: "push", payload: { repository: { default_branch: "trunk" } } }, ["push-by-digest", "cache-from"]],
  [pullRequest("Acme/Widgets"), ["push-by-digest", "cache-from"]],
  [pullRequest("stranger/widgets"), []],
])("only trusted code writes the cache, and a fork's pushes nothing (%#)", async (event, expected) => {
  const { stdout } = await succeed(
    folderWith({}),
    ["docker-build", "build", "--image-name=a", "--commit=c", "--dry-run"],
    { env, event },
  );
  expect(stdout.match(/push-by-digest|cache-from|cache-to/g) ?? []).toEqual(expected);
});

test("a malformed secret is not echoed, and a good one is masked", async () => {
  const build = (SLIPWAY_BUILD_SECRETS) =>
    slipway(folderWith({}), ["docker-build", "build", "--image-name=a", "--commit=c", "--dry-run"], {
      env: { ...env, SLIPWAY_BUILD_SECRETS },
      event: { name: "push" },
    });
  expect(await build("hunter2")).toMatchObject({ code: 2, stderr: expect.not.stringContaining("hunter2") });
  expect((await build('{"key": "one\\ntwo"}')).stderr).toBe("::add-mask::one\n::add-mask::two\n");
});

test("each way of signing in hands Docker its password on stdin, and the workflow token goes to GHCR alone", async () => {
  const token = `x.${Buffer.from('{"sub":"jfac@1/users/robot"}').toString("base64url")}.y`;
  using server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    async fetch(request) {
      const identity = serveIdentity(request);
      if (identity) return identity;
      expect(await request.json()).toMatchObject({ subject_token: "identity-for-aud", provider_name: "gh" });
      return Response.json({ access_token: token });
    },
  });
  async function login(flags, event) {
    const { PATH, calls } = spies({ docker: 'cat >> "$(dirname "$0")/calls"' });
    const variables = {
      ...env,
      ...identityEnv(server.url.origin),
      PATH,
      GITHUB_TOKEN: "workflow-token",
      GITHUB_ACTOR: "actor",
    };
    await succeed(folderWith({}), ["registry-login", ...flags], { env: variables, event });
    return calls().map((line) => line.replace("docker login --username=", "").replace(" --password-stdin", ""));
  }
  const { host } = server.url;
  expect(await login([])).toEqual(["actor ghcr.io", "workflow-token"]);
  expect(await login(["--registry=registry.example.com/acme"])).toEqual([]);
  expect(await login([], pullRequest("stranger/widgets"))).toEqual([]);
  expect(await login(["--registry=acme", "--username=u", "--password=p"])).toEqual(["u docker.io", "p"]);
  expect(await login([`--registry=${host}/repo`, "--oidc-audience=aud"])).toEqual([`oidc ${host}`, "identity-for-aud"]);
  expect(await login([`--registry=${host}/repo`, "--oidc-audience=aud", "--oidc-provider-name=gh"])).toEqual([
    `robot ${host}`,
    token,
  ]);
});
