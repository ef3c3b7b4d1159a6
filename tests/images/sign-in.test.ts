import { expect, test } from "bun:test";
import { isOwnRealm } from "../../scripts/lib/hosts/registry/challenge.ts";
import { ImageRepository } from "../../scripts/lib/hosts/registry/client.ts";
import { keylessFlags } from "../../scripts/lib/images/publishing/signing.ts";
import { CONFIG } from "../plan/support.ts";
import { Repo } from "../support/repo.ts";
import { slipway, succeed } from "../support/run.ts";
import { folderWith, scratch } from "../support/scratch.ts";
import { spies } from "../support/spies.ts";

const DIGEST = `sha256:${"a".repeat(64)}`;
const serve = (fetch) => Bun.serve({ hostname: "127.0.0.1", port: 0, fetch });

/** A hosted registry: it takes the token `good`, and sends everyone else to `realm`. */
function hosted({ realm = (origin) => `${origin}/token`, grant, answer }) {
  const methods = [];
  const server = serve(async (request) => {
    const { pathname, origin } = new URL(request.url);
    if (!pathname.startsWith("/v2/")) return grant(request);
    if (request.headers.get("authorization") === "Bearer good") {
      methods.push(`${request.method} ${pathname}`);
      return answer?.(request) ?? new Response("{}", { headers: { "docker-content-digest": DIGEST } });
    }
    return new Response("", {
      status: 401,
      headers: { "www-authenticate": `Bearer realm="${realm(origin)}",service="s"` },
    });
  });
  return Object.assign(server, { methods });
}
const GOOD = () => Response.json({ token: "good" });

test("Quay's 401 for a repository that does not exist yet means that there is nothing", async () => {
  using quay = hosted({ grant: GOOD, answer: () => new Response("", { status: 401 }) });
  const repository = new ImageRepository(quay.url.host, "a/b", async () => "secret");
  expect([await repository.manifest("x"), await repository.digestOf("x"), await repository.tags()]).toEqual([
    undefined,
    undefined,
    [],
  ]);
});

test("a wrong password is an error, and no empty repository", async () => {
  using registry = hosted({ grant: () => new Response("", { status: 401 }) });
  await expect(new ImageRepository(registry.url.host, "a/b", async () => "wrong").manifest("x")).rejects.toThrow(
    "sign in",
  );
});

test("GitLab's realm may be on another port", async () => {
  using gitlab = serve((request) =>
    request.headers.get("authorization") === "Basic secret" ? GOOD() : new Response("", { status: 403 }),
  );
  using registry = hosted({ realm: () => `${gitlab.url.origin}/jwt/auth` });
  expect(await new ImageRepository(registry.url.host, "a/b", async () => "secret").digestOf("x")).toBe(DIGEST);
});

test.each([
  ["https://gitlab.example.com/jwt/auth", "https://gitlab.example.com:5050", true],
  ["https://gitlab.example.com/jwt/auth", "https://registry.example.com", true],
  ["https://gitlab.com/jwt/auth", "https://registry.gitlab.com", true],
  ["https://other.example.com/token", "https://registry.example.com", false],
  ["https://other.com/jwt/auth", "https://example.com", false],
  ["http://example.com/jwt/auth", "https://example.com:5050", false],
])("the realm %s is that of %s: %p", (realm, registry, isOwn) => {
  expect(isOwnRealm(new URL(realm), new URL(registry))).toBe(isOwn);
});

test("ACR's identity token is traded for access, and a base's digest is asked for with HEAD", async () => {
  using acr = hosted({
    async grant(request) {
      const form = request.method === "POST" && Object.fromEntries(await request.formData());
      const isRight =
        form.grant_type === "refresh_token" &&
        form.refresh_token === "identity" &&
        form.scope === "repository:base:pull";
      return isRight ? Response.json({ access_token: "good" }) : new Response("", { status: 401 });
    },
  });
  const { host } = acr.url;
  const DOCKER_CONFIG = folderWith({
    "config.json": { auths: { [host]: { auth: btoa("0000:"), identitytoken: "identity" } } },
  });
  const repo = Repo.create({ [CONFIG]: { images: { a: {} } }, Dockerfile: `FROM ${host}/base:1` });
  const { outputs } = await succeed(repo, ["images", "keys"], { env: { DOCKER_CONFIG } });
  expect([JSON.parse(outputs.keys_json).a, acr.methods[0]]).toEqual([expect.any(String), "HEAD /v2/base/manifests/1"]);
});

async function login(flags, { env, event } = {}) {
  const { PATH, calls } = spies({ docker: 'cat >> "$(dirname "$0")/calls"; echo >> "$(dirname "$0")/calls"' });
  const variables = { PATH, GITHUB_REPOSITORY: "acme/shop", GITHUB_TOKEN: "token", GITHUB_ACTOR: "actor", ...env };
  const result = await slipway(scratch(), ["registry-login", ...flags], { env: variables, event });
  return {
    ...result,
    logins: calls()
      .join(" ")
      .replace(/docker login --username=| --password-stdin/g, ""),
  };
}

test.each([
  [["--hosts=ghcr.io\ndocker.io", "--username=u", "--password=p"], "u docker.io p actor ghcr.io token"],
  [
    ["--hosts=ghcr.io\nquay.io", "--logins=quay.io=a+b:p:q\nr.io:5000=c:d"],
    "actor ghcr.io token a+b quay.io p:q c r.io:5000 d",
  ],
  [["--hosts=docker.io\nquay.io", "--logins=quay.io=a:b", "--username=u", "--password=p"], "u docker.io p a quay.io b"],
  [["--hosts=ghcr.io\ndocker.io", "--logins=docker.io=:"], "actor ghcr.io token"],
])("each registry gets its own password: %j", async (flags, expected) => {
  expect((await login(flags)).logins).toBe(expected);
});

test("a password that could be for two registries goes to neither, and a faulty line is not shown", async () => {
  expect(await login(["--hosts=docker.io\nquay.io", "--username=u", "--password=p"])).toMatchObject({
    code: 2,
    logins: "",
  });
  expect(await login([], { env: { SLIPWAY_LOGINS: "hunter2" } })).toMatchObject({
    code: 2,
    stderr: expect.not.stringContaining("hunter2"),
  });
});

test("Dependabot's run may lack the password, and no other", async () => {
  const as = (sender) =>
    login(["--registry=example.com", "--username=u"], {
      event: { name: "pull_request", payload: { sender: { login: sender } } },
    });
  expect([(await as("dependabot[bot]")).outputs.method, (await as("someone")).code]).toEqual(["none", 2]);
});

test("a keyless signature is verified by Slipway's workflows and the caller's repository", () => {
  const claims = {
    iss: "https://issuer",
    job_workflow_ref: "o/slipway/.github/workflows/images-one.yaml@refs/tags/v1",
    repository: "acme/shop",
  };
  const [issuer, identity, repository] = keylessFlags(claims).map((flag) => flag.split("=")[1]);
  const files = ["images.yaml", "images-one.yaml", "image.yaml"].map(
    (file) => `https://github.com/o/slipway/.github/workflows/${file}@abc`,
  );
  expect([issuer, repository, files.map((file) => new RegExp(identity).test(file))]).toEqual([
    "https://issuer",
    "acme/shop",
    [true, true, false],
  ]);
});
