import { expect, test } from "bun:test";
import { Jfrog } from "../support/jfrog.ts";
import { slipway, succeed } from "../support/run.ts";
import { folderWith, scratch, writeFiles } from "../support/scratch.ts";

const DEPLOY = ["artifacts", "deploy", "--source=.", "--version=1.0", "--jf-build-name=app"];
const BUNDLE = ["artifacts", "bundle", "--jf-bundle-name=app", "--version=1.0"];

test("uploads are bounded, outlive a server error and an expired token, and are not repeated", async () => {
  using jfrog = new Jfrog();
  jfrog.faults = [503, 401];
  const cwd = folderWith({
    ...Object.fromEntries(Array.from({ length: 12 }, (_, at) => [`f${at}`, `${at}`])),
    "a b/c;d=#%.txt": "",
  });
  await succeed(cwd, [...DEPLOY, "--dry-run"], jfrog);
  expect(jfrog.uploads).toBe(0);
  await succeed(cwd, [...DEPLOY, "--parallel=3", "--jf-build-id=7,x"], jfrog);
  expect(jfrog.files["db-generic-dev-local/app/1.0/a b/c;d=#%.txt"].properties).toContain("build.number=7,x");
  const again = await succeed(cwd, DEPLOY, jfrog);
  expect([jfrog.uploads, jfrog.mostAtOnce <= 3, again.outputs.uploaded]).toEqual([13, true, "[]"]);
  expect(jfrog.builds.map(({ modules }) => modules[0].artifacts.length)).toEqual([13, 13]);
  expect(jfrog.files["db-generic-dev-local/app/1.0/f0"].properties).toEqual(
    expect.arrayContaining(["build.number=7,x", "build.number=1.0"]),
  );
});

test("other content at a path stops everything, unless it may be overwritten", async () => {
  using jfrog = new Jfrog();
  const cwd = folderWith({ a: "1" });
  await succeed(cwd, DEPLOY, jfrog);
  writeFiles(cwd, { a: "2", b: "" });
  expect([(await slipway(cwd, DEPLOY, jfrog)).code, jfrog.uploads]).toEqual([1, 1]);
  await succeed(cwd, [...DEPLOY, "--overwrite"], jfrog);
  expect(jfrog.uploads).toBe(3);
});

test("a refused upload publishes no build-info, and a wrong setting is named", async () => {
  using jfrog = new Jfrog();
  jfrog.faults = [403];
  const cwd = folderWith({ a: "1" });
  expect([(await slipway(cwd, DEPLOY, jfrog)).stderr, jfrog.builds]).toEqual([
    expect.stringContaining("answered 403"),
    [],
  ]);
  expect((await slipway(cwd, [...DEPLOY, "--jf-repositories=apt=x"], jfrog)).stderr).toContain("no type apt");
  expect((await slipway(cwd, [...DEPLOY, "--jf-build-id=a;b"], jfrog)).stderr).toContain("semicolon");
  expect((await slipway(cwd, DEPLOY.with(3, "--version=.."), jfrog)).stderr).toContain("no valid path");
});

test("a bundle of builds and images is made once, and followed to its end", async () => {
  using jfrog = new Jfrog();
  const args = [...BUNDLE, "--jf-build-names=app:7, lib:a:8", "--jf-images=db-docker/team/app:1.0"];
  const runs = [await succeed(scratch(), args, jfrog), await succeed(scratch(), args, jfrog)];
  expect(runs.map(({ outputs }) => outputs.created)).toEqual(["true", "false"]);
  expect(jfrog.bundles["app/1.0"].sources).toMatchObject([
    {
      builds: [
        { build_name: "app", build_repository: "db-build-info" },
        { build_name: "lib:a", build_number: "8" },
      ],
    },
    { packages: [{ repository_key: "db-docker", package_name: "team/app", package_version: "1.0" }] },
  ]);
  jfrog.bundleEnd = "FAILED";
  expect(await slipway(scratch(), args, jfrog)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("FAILED. Why."),
  });
  expect((await slipway(scratch(), [...BUNDLE, "--jf-build-names=app"], jfrog)).code).toBe(2);
});

test("a checksum beside its file is left to Artifactory, and one without is refused before any upload", async () => {
  using jfrog = new Jfrog();
  const cwd = folderWith({ "a.tgz": "", "a.tgz.sha256": "", "a.tgz.sha256.asc": "", "a.tgz.md5": "", "z.sha1": "" });
  const { code, stderr } = await slipway(cwd, DEPLOY, jfrog);
  expect([code, stderr, jfrog.uploads]).toEqual([2, expect.stringContaining("the checksum of z"), 0]);
  writeFiles(cwd, { z: "" });
  await succeed(cwd, DEPLOY, jfrog);
  expect(
    Object.keys(jfrog.files)
      .map((address) => address.split("/").at(-1))
      .sort(),
  ).toEqual(["a.tgz", "z"]);
});
