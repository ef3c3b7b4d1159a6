// What format 2 of the images file can say, through `images build`.
import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { openImage } from "../../scripts/lib/hosts/registry/client.ts";
import { imageIn } from "../../scripts/lib/hosts/registry/images.ts";
import { succeed } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";
import { spies } from "../support/spies.ts";
import { Catalog, dataIn, FORMAT_2, release } from "./support/catalog.ts";
import { BY_KEY, newKeyPair } from "./support/cosign.ts";
import { startPrivateRegistry, useEngine } from "./support/engine.ts";

const engine = useEngine();

const RULES = ["type=edge", "type=semver,pattern={{version}}", "type=semver,pattern={{major}}.{{minor}}"];

/** `images` gets the catalog's own place in the registry. */
function catalogOf(images, files, defaults) {
  const catalog = new Catalog(engine, {}, files, { ...FORMAT_2, defaults });
  catalog.repo.commit(catalog.config(images(catalog.registry)));
  return catalog;
}

test("images share a public name that gets their tags and nothing else, as explain said", async () => {
  const images = (place) => {
    const shared = { names: [`${place}/shop`, `${place}/mirror`], working_registry: `${place}/work` };
    return { full: shared, slim: { ...shared, flavor: ["suffix=-slim", "latest=false"] } };
  };
  const catalog = catalogOf(images, { ...dataIn("full"), ...dataIn("slim") }, { tags: RULES });
  const first = await catalog.build(["--cache=true"]);
  catalog.repo.commit({ README: "" });
  expect(await catalog.statuses([], release("1.2.3"))).toEqual({ full: "reused", slim: "reused" });
  const tags = ["1.2", "1.2-slim", "1.2.3", "1.2.3-slim", "edge", "edge-slim", "latest"];
  expect([await catalog.tags("shop"), await catalog.tags("mirror")]).toEqual([tags, tags]);
  expect((await catalog.manifest("mirror", "1.2-slim")).digest).toBe(first.images.slim.digest);
  expect((await catalog.content("mirror", "latest")).files.data).toBe("644 full");

  const explained = JSON.parse((await catalog.run(["explain"], release("1.2.3"))).outputs.images_json);
  const released = ["shop", "mirror"].flatMap((name) =>
    tags.filter((tag) => !/edge/.test(tag)).map((tag) => `${catalog.registry}/${name}:${tag}`),
  );
  expect(explained.flatMap(({ references }) => references).sort()).toEqual(released.sort());
});

test("an event for which no rule gives a tag builds and checks, and push: false pushes nothing", async () => {
  const images = () => ({ a: { tags: RULES.slice(1) }, b: { push: false } });
  const catalog = catalogOf(images, { ...dataIn("a"), ...dataIn("b") });
  expect(await catalog.statuses()).toEqual({ a: "built", b: "built" });
  expect([await catalog.named("a"), await catalog.tags("b")]).toEqual([[], []]);
});

test.each(["build", "bake"])(
  "%s: arguments, labels and annotations arrive, and stamps do not defeat reuse",
  async (mode) => {
    const entry = {
      mode,
      tags: RULES,
      build_args: { V: "{{version}}", C: "{{commit}}", G: "{{describe}}", TEXT: "one\ntwo, three" },
      labels: { team: "shop, {{sha}}" },
      annotations: ["both=a,b", "index:only=c"],
    };
    const files = {
      "a/Dockerfile": "FROM scratch\nARG V C G TEXT\nENV V=$V C=$C G=$G TEXT=$TEXT\nCOPY Dockerfile /",
      "a/docker-bake.hcl": 'target "default" {}',
    };
    const catalog = catalogOf(() => ({ a: entry }), files);
    catalog.repo.git("tag", "v0.9.0", "HEAD~");
    const commit = catalog.repo.sha();
    const short = commit.slice(0, 7);
    catalog.repo = catalog.repo.publish().checkout("refs/heads/main");
    expect(await catalog.statuses()).toEqual({ a: "built" });
    expect((await catalog.content("a", "edge")).config).toMatchObject({
      Env: expect.arrayContaining(["V=edge", `C=${commit}`, `G=v0.9.0-1-g${short}`, "TEXT=one\ntwo, three"]),
      Labels: { team: `shop, ${short}` },
    });
    const index = await catalog.manifest("a", "edge");
    const { annotations } = await catalog.manifest("a", index.manifests[0].digest);
    expect(index.annotations).toMatchObject({ both: "a,b", only: "c", "org.opencontainers.image.revision": commit });
    expect([annotations.both, annotations.only]).toEqual(["a,b", undefined]);

    catalog.repo.commit({ README: "" });
    expect((await catalog.build()).stdout).toContain("C, G, team are stamps");
    expect(await catalog.statuses([], release("v1.0.0"))).toEqual({ a: "built" });
    expect((await catalog.content("a", "1.0.0")).config.Env).toContain("V=1.0.0");
  },
);

test("a secret argument reaches the build, and nothing that is printed", async () => {
  const catalog = catalogOf(() => ({ a: { secret_args: ["KEY"] } }), {
    "a/Dockerfile": "FROM scratch\nARG KEY=none\nENV SEEN=$KEY\nCOPY Dockerfile /",
  });
  const without = await catalog.build();
  expect(without.code).not.toBe(0);
  expect(without.stdout).toContain("secret_args has KEY, and build_secrets does not");

  const { code, stdout } = await catalog.build([], { env: { SLIPWAY_BUILD_SECRETS: "KEY=a=hidden" } });
  expect(code).toBe(0);
  expect(stdout.replace(/::add-mask::.*/g, "")).not.toContain("hidden");
  expect((await catalog.content("a", "main")).config.Env).toContain("SEEN=a=hidden");
});

test("prepare makes each platform's files, and a reused image skips it", async () => {
  const log = join(scratch(), "log");
  const entry = {
    platforms: ["amd64", "arm/v7", "arm/v6"],
    paths: ["src"],
    prepare: `mkdir -p a/dist && echo "$(cat src/text) $TARGETPLATFORM $VERSION" | tee a/dist/app >> ${log}`,
  };
  const catalog = catalogOf(() => ({ a: entry }), {
    "a/Dockerfile": "FROM scratch\nCOPY dist /",
    "src/text": "one",
    ".gitignore": "dist",
  });
  expect(await catalog.statuses()).toEqual({ a: "built" });
  expect((await catalog.content("a", "main", "linux/arm/v6")).files.app).toBe("644 one linux/arm/v6 main\n");
  catalog.repo.commit({ README: "" });
  expect(await catalog.statuses()).toEqual({ a: "reused" });
  expect((await Bun.file(log).text()).match(/\n/g)).toHaveLength(3);

  catalog.repo.commit({ "src/text": "two" });
  expect(await catalog.statuses()).toEqual({ a: "built" });
  catalog.repo.commit(catalog.config({ a: { ...entry, prepare: "echo broken; exit 3" } }));
  expect((await catalog.build()).stdout).toContain("prepare failed for linux/amd64");
  expect((await catalog.content("a", "main")).files.app).toStartWith("644 two");
});

test("prepare may choose each platform's Dockerfile", async () => {
  const entry = {
    platforms: ["amd64", "arm64"],
    dockerfile: "chosen",
    prepare: "cp a/Dockerfile.$TARGETARCH a/chosen",
  };
  const files = (arch) => ({ [`a/Dockerfile.${arch}`]: `FROM scratch\nCOPY ${arch} /app`, [`a/${arch}`]: arch });
  const catalog = catalogOf(() => ({ a: entry }), { ...files("amd64"), ...files("arm64"), ".gitignore": "chosen" });
  expect(await catalog.statuses()).toEqual({ a: "built" });
  for (const arch of entry.platforms)
    expect((await catalog.content("a", "main", `linux/${arch}`)).files.app).toBe(`644 ${arch}`);
  catalog.repo.commit({ "a/amd64": "new" });
  await catalog.statuses();
  expect((await catalog.content("a", "main", "linux/amd64")).files.app).toBe("644 new");
});

test("a variable reaches the image, and a new value rebuilds it", async () => {
  const entry = { build_args: { EDITION: "${{ vars.EDITION }}" } };
  const catalog = catalogOf(() => ({ a: entry }), { "a/Dockerfile": "FROM scratch\nARG EDITION\nENV SEEN=$EDITION" });
  const statusWith = (value) => catalog.statuses([`--variables=EDITION=${value}`]);
  expect([await statusWith("{{a,b}}"), await statusWith("{{a,b}}")]).toEqual([{ a: "built" }, { a: "reused" }]);
  expect((await catalog.content("a", "main")).config.Env).toContain("SEEN={{a,b}}");
  expect(await statusWith("c")).toEqual({ a: "built" });
  const { stdout, stderr } = await catalog.build();
  expect(stdout + stderr).toContain("vars.EDITION is not given.");
});

test.each(["bundle", "sig"])("a %s signature is made once in each registry, before the tags", async (format) => {
  const pair = await newKeyPair();
  await using other = await startPrivateRegistry("robot", "open-sesame");
  await succeed(
    scratch(),
    ["registry-login", `--registry=${other.host}`, "--username=robot", "--password=open-sesame"],
    { env: engine.env },
  );
  const names = (place) => [`${place}/app`, `${other.host}/app`];
  const catalog = catalogOf(
    (place) => ({ a: { names: names(place), tags: RULES, sign: { ...BY_KEY, format } } }),
    dataIn("a"),
  );
  const env = { SLIPWAY_COSIGN_PRIVATE_KEY: pair.privateKey, SLIPWAY_COSIGN_PASSWORD: pair.password };

  expect(await catalog.statuses([], { env: { ...env, SLIPWAY_COSIGN_PASSWORD: "wrong" } })).toEqual({ a: "failed" });
  expect(await catalog.named("app")).toEqual([]);
  await catalog.build([], { env });
  const { summary, images, stderr } = await catalog.build([], { ...release("v1.0.0"), env });
  const line = /^cosign verify .*/m.exec(summary)?.[0];
  expect(line, stderr).toEndWith(images.a.reference);
  for (const name of names(catalog.registry))
    expect(await pair.verify(line.replace(`${catalog.registry}/app`, name), engine.env)).toBe(1);
  expect((await catalog.tags("app")).some((tag) => tag.endsWith(".sig"))).toBe(format === "sig");

  const next = await newKeyPair();
  expect(await next.verify(line)).toBe(0);
  await catalog.build([], { env: { ...env, SLIPWAY_COSIGN_PRIVATE_KEY: next.privateKey } });
  expect(await next.verify(line)).toBe(1);
});

test("keyless signing hands cosign the job's identity, outside its arguments", async () => {
  const claims = {
    iss: "https://issuer",
    job_workflow_ref: "o/slipway/.github/workflows/images.yaml@v1",
    repository: "acme/shop",
  };
  const token = `x.${Buffer.from(JSON.stringify(claims)).toString("base64url")}.y`;
  using issuer = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch: () => Response.json({ value: token }) });
  const seen = join(scratch(), "token");
  const { PATH, calls } = spies({ cosign: `[ "$1" = sign ] && printf %s "$SIGSTORE_ID_TOKEN" > ${seen}` });
  const catalog = catalogOf(() => ({ a: { sign: true } }), dataIn("a"));
  const env = { PATH, ACTIONS_ID_TOKEN_REQUEST_URL: issuer.url.href, ACTIONS_ID_TOKEN_REQUEST_TOKEN: "request" };
  const { images, summary } = await catalog.build([], { env });
  expect([calls().at(-1), existsSync(seen) && (await Bun.file(seen).text())]).toEqual([
    `cosign sign --yes ${images.a.reference}`,
    token,
  ]);
  expect(summary).toContain("--certificate-github-workflow-repository=acme/shop");
});

test("ko builds any Linux platform, with labels and annotations", async () => {
  const base = catalogOf(() => ({ base: { platforms: ["amd64", "arm/v7"] } }), dataIn("base"));
  await base.build();
  const files = {
    "go.mod": "module example.com/m\ngo 1.22\n",
    "main.go": "package main\nfunc main() {}\n",
    ".ko.yml": { defaultBaseImage: `${base.registry}/base:main` },
  };
  const entry = { mode: "ko", platforms: ["amd64", "arm/v7"], tags: RULES, labels: "a=b,c" };
  const catalog = catalogOf(() => ({ a: entry }), files);
  expect([await catalog.statuses(), await catalog.statuses()]).toEqual([{ a: "built" }, { a: "reused" }]);
  const repository = openImage(`${catalog.registry}/a`);
  expect(await imageIn(repository, await repository.require("edge"), "linux/arm/v7")).toMatchObject({
    architecture: "arm",
    config: { Labels: { a: "b,c" } },
  });
});
