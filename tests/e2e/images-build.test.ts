import { expect, test } from "bun:test";
import { spies } from "../support/spies.ts";
import { Catalog, dataIn, release, shellIn } from "./support/catalog.ts";
import { useEngine } from "./support/engine.ts";

const engine = useEngine();

test("on a laptop, a chain of ten needs no registry", async () => {
  const names = Array.from({ length: 10 }, (_, at) => `level${at}`);
  const images = Object.fromEntries(names.map((name, at) => [name, { depends_on: at ? [names[at - 1]] : [] }]));
  const above = names.slice(1).map((name, at) => [`${name}/Dockerfile`, `FROM ${names[at]}\nENV DEPTH=\${DEPTH}x`]);
  const catalog = new Catalog(engine, images, { ...shellIn(names[0]), ...Object.fromEntries(above) });
  const { code, stderr, outputs } = await catalog.run(["build", "--all"], { event: null });
  expect([code, stderr]).toEqual([0, expect.stringContaining("level9 | ")]);
  const { reference } = JSON.parse(outputs.images_json).level9;
  expect(await engine.docker("run", "--rm", reference, "env")).toContain("DEPTH=xxxxxxxxx");
});

test.each([
  [{ args: ["sh", "-c", "echo hello; exit 3"], expected_exit: 3, expected_output: "hello" }, "1 built"],
  [{ args: ["false"] }, "ended with 1, not 0"],
  [{ entrypoint: "/bin/absent" }, "ended with 127"],
  [{ args: ["sleep", "30"], timeout_seconds: 1 }, "did not end within 1 s"],
  [{ args: ["httpd", "-f", "-p", "8080", "-h", "/etc"], port: 8080, path: "/hostname" }, "1 built"],
  [{ args: ["httpd", "-f", "-p", "8080"], port: 8080, path: "/absent", timeout_seconds: 1 }, "404"],
])("the smoke run %j gives: %s", async (smoke, said) => {
  const catalog = new Catalog(engine, { a: { smoke: [smoke] } }, shellIn("a"));
  const { stdout } = await catalog.build();
  expect([stdout, await catalog.named("a")]).toEqual([
    expect.stringContaining(said),
    said === "1 built" ? ["main"] : [],
  ]);
  expect(await engine.docker("ps", "--all", "--quiet")).toBe("");
});

test("X.Y, X and latest follow stable releases, and only forward", async () => {
  const catalog = new Catalog(engine, { a: {} }, dataIn("a"));
  const digests = {};
  for (const version of ["v1.2.0", "v2.0.0", "v1.10.0", "v1.2.1", "v3.0.0-rc.1"]) {
    catalog.repo.commit(dataIn("a", version));
    digests[(await catalog.build(["--floating-tags"], release(`a/${version}`))).images.a.digest] = version;
  }
  const floats = (await catalog.named("a")).filter((tag) => !tag.startsWith("v"));
  const held = await Promise.all(floats.map(async (tag) => [tag, digests[(await catalog.manifest("a", tag)).digest]]));
  expect(Object.fromEntries(held)).toEqual({
    1: "v1.10.0",
    "1.10": "v1.10.0",
    1.2: "v1.2.1",
    2: "v2.0.0",
    "2.0": "v2.0.0",
    latest: "v2.0.0",
  });
});

test("extra_registries get the same digest, of a built image and of a reused one", async () => {
  const catalog = new Catalog(engine, { a: {} }, dataIn("a"));
  for (const [copy, status] of Object.entries({ first: "built", second: "reused" })) {
    const { images, stderr } = await catalog.build([`--extra-registries=${engine.registry}/${copy}`]);
    expect(images?.a, stderr).toMatchObject({ status, digest: (await engine.manifest(`${copy}/a`, "main")).digest });
  }
});

test("a finding stops the tags, and an image that was never scanned is not reused by a run that scans", async () => {
  const catalog = new Catalog(engine, { a: {} }, dataIn("a"));
  const { images } = await catalog.build();
  const { PATH, calls } = spies({ trivy: "exit 1" });
  expect(await catalog.statuses(["--scan=high"], { env: { PATH } })).toEqual({ a: "failed" });
  expect(calls()).toEqual([expect.stringContaining("--severity=HIGH,CRITICAL")]);
  expect((await catalog.manifest("a", "main")).digest).toBe(images.a.digest);
});

test("the summary tells what changed against the default branch's image", async () => {
  const catalog = new Catalog(engine, { a: {} }, dataIn("a"));
  await catalog.build();
  catalog.repo.commit({ "a/Dockerfile": 'FROM scratch\nCOPY data /other\nUSER 7\nEXPOSE 80\nENTRYPOINT ["/run"]' });
  const { summary } = await catalog.build();
  for (const change of ["user root → 7", "entrypoint none → /run", "ports none → 80/tcp", "base layer"])
    expect(summary).toContain(change);
});
