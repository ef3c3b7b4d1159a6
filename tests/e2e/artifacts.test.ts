import { expect, test } from "bun:test";
import { existsSync, readdirSync } from "node:fs";
import { identityEnv } from "../support/identity.ts";
import { Jfrog } from "../support/jfrog.ts";
import { Repo } from "../support/repo.ts";
import { execute, mustExecute, slipway, succeed } from "../support/run.ts";
import { folderWith, scratch } from "../support/scratch.ts";
import { Runner, template } from "./support/act.ts";
import { deb, newKey, nuget, rpm, zip } from "./support/packages.ts";

const key = await newKey('pass "phrase" $x');
const SIGN = ["artifacts", "sign", "--source=in", "--target=out"];
const DEPLOY = ["artifacts", "deploy", "--source=.", "--version=1.0", "--jf-build-name=app"];

async function debsigVerify(file) {
  const id = key.fingerprint;
  const rule = `<Required Type="origin" File="key.gpg" id="${id}"/>`;
  const policy = `<?xml version="1.0"?><Policy xmlns="https://www.debian.org/debsig/1.0/"><Origin Name="t" id="${id}" Description="t"/><Selection>${rule}</Selection><Verification MinOptional="0">${rule}</Verification></Policy>`;
  const folder = folderWith({ [`${id}/test.pol`]: policy });
  await key.gpg("--output", `${folder}/${id}/key.gpg`, "--export");
  return (await execute(["debsig-verify", "--policies-dir", folder, "--keyrings-dir", folder, file])).code;
}

test("sign: gpg, debsig-verify, dpkg, rpm and sha256sum all accept the result, and no key is left", async () => {
  const cwd = folderWith({
    "in/deb/app.deb": await deb("all"),
    "in/app.rpm": await rpm(),
    "in/-a b.txt": "text",
    "in/a.nupkg": await nuget(),
  });
  const RUNNER_TEMP = scratch();
  await succeed(cwd, SIGN, { env: key.secrets });
  const { outputs, stderr } = await succeed(cwd, SIGN, { env: { ...key.secrets, RUNNER_TEMP } });
  expect([outputs.fingerprint, readdirSync(RUNNER_TEMP), stderr]).toEqual([
    key.fingerprint,
    [],
    expect.stringContaining("a.nupkg stays unsigned"),
  ]);
  expect((await execute(["pgrep", "-f", RUNNER_TEMP])).stdout).toBe("");

  const out = `${cwd}/out`;
  for (const file of ["deb/app.deb", "app.rpm", "-a b.txt", "SHA256SUMS"])
    await key.gpg("--verify", `${out}/${file}.asc`, `${out}/${file}`);
  expect((await mustExecute(["sha256sum", "-c", "SHA256SUMS"], { cwd: out })).match(/: OK/g)).toHaveLength(4);
  expect([await debsigVerify(`${out}/deb/app.deb`), (await debsigVerify(`${cwd}/in/deb/app.deb`)) > 0]).toEqual([
    0,
    true,
  ]);
  expect(await mustExecute(["dpkg-deb", "--contents", `${out}/deb/app.deb`])).toContain("usr/share/app");
  const database = `--dbpath=${scratch()}`;
  await key.gpg("--armor", "--output", `${cwd}/public`, "--export");
  await mustExecute(["rpm", database, "--import", `${cwd}/public`]);
  expect(await mustExecute(["rpm", database, "-K", `${out}/app.rpm`])).toEndWith("signatures OK");

  const again = folderWith({ "in/app.deb": Buffer.from(await Bun.file(`${out}/deb/app.deb`).bytes()) });
  await succeed(again, SIGN, { env: key.secrets });
  expect([
    await debsigVerify(`${again}/out/app.deb`),
    (await Bun.file(`${again}/out/app.deb`).text()).match(/_gpgorigin/g).length,
  ]).toEqual([0, 1]);
});

test.each([
  [{ "in/a": "" }, { GPG_PASSPHRASE: "wrong" }, 2, "GPG_PASSPHRASE does not open"],
  [{ "in/a": "" }, { GPG_PASSPHRASE: "" }, 2, "GPG_PASSPHRASE does not open"],
  [{ "in/a": "" }, { GPG_PRIVATE_KEY: "junk" }, 2, "exactly one private key"],
  [{ "in/a": "", "in/a.asc": "" }, {}, 2, "Signing writes a file of this name"],
  [{ "in/a.deb": "junk" }, {}, 1, "not a Debian package"],
  [{ "in/a.rpm": "junk" }, {}, 1, "rpmsign"],
])("sign refuses %j with %j", async (files, env, code, message) => {
  const cwd = folderWith(files);
  expect(await slipway(cwd, SIGN, { env: { ...key.secrets, ...env } })).toMatchObject({
    code,
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(`${cwd}/out/SHA256SUMS`)).toBe(false);
});

test("deploy routes each type by what the package says of itself", async () => {
  using jfrog = new Jfrog();
  const pom = (group, artifact) => ({
    [`META-INF/maven/${group}/${artifact}/pom.properties`]: `version=1.0\ngroupId=${group}\nartifactId=${artifact}\n`,
  });
  const cwd = folderWith({
    "app_1.0ubuntu22.04.deb": await deb("arm64"),
    "app_1.0ubuntu22.04.deb.asc": "",
    "app.rpm": await rpm(),
    "app-1.0.jar": await zip({ ...pom("org.shaded", "dep"), ...pom("com.acme", "app") }),
    "app-1.0-sources.jar": await zip({ a: "" }),
    "lib-2.0.pom":
      "<project><parent><groupId>com.acme</groupId><artifactId>all</artifactId><version>2.0</version></parent><artifactId>lib</artifactId></project>",
    "x.nupkg": await nuget(),
    "x.snupkg": await nuget(),
    "docs/a.txt": "",
  });
  await succeed(cwd, [...DEPLOY, "--jf-repositories=nuget=gallery"], jfrog);
  const debian = "db-deb-dev-local/pool/jammy/app/app_1.0ubuntu22.04.deb";
  expect(Object.keys(jfrog.files).sort()).toEqual([
    debian,
    `${debian}.asc`,
    "db-generic-dev-local/app/1.0/docs/a.txt",
    "db-maven-dev-local/com/acme/app/1.0/app-1.0-sources.jar",
    "db-maven-dev-local/com/acme/app/1.0/app-1.0.jar",
    "db-maven-dev-local/com/acme/lib/2.0/lib-2.0.pom",
    "db-rpm-dev-local/el9/noarch/app.rpm",
    "gallery/Acme.App/1.0.0/Acme.App.1.0.0.nupkg",
    "gallery/Acme.App/1.0.0/Acme.App.1.0.0.snupkg",
  ]);
  expect(jfrog.files[debian].properties.slice(0, 3)).toEqual([
    "deb.distribution=jammy",
    "deb.component=main",
    "deb.architecture=arm64",
  ]);
  expect((await slipway(folderWith({ "a.deb": await deb("all") }), DEPLOY, jfrog)).stderr).toContain(
    "Pass deb-distribution",
  );
  expect(
    (await slipway(folderWith({ "mine-1.0.jar": await zip(pom("org.shaded", "dep")) }), DEPLOY, jfrog)).stderr,
  ).toContain("no Maven coordinates");
});

test("artifacts-cicd.yaml builds two legs without the key, signs and deploys; release-bundle.yaml bundles", async () => {
  using runner = new Runner();
  using jfrog = new Jfrog();
  const repo = Repo.create({ "app.deb": await deb("all"), "app.nupkg": await nuget() });
  repo.git("tag", "v1.0");
  repo.publish(runner.remote);
  repo.git("push", "origin", "v1.0");
  const inputs = {
    "matrix-json": '{"distro": ["debian12", "ubuntu24.04"]}',
    "build-script": 'test -z "$(env | grep "PRIVATE KEY")"\nmkdir dist\ncp app.* dist',
  };
  const vars = { JF_URL: jfrog.url, JF_PROJECT: "db", JF_OIDC_PROVIDER: "github" };
  const settings = {
    secrets: key.secrets,
    vars,
    identity: identityEnv(jfrog.url),
  };
  const event = { name: "push", ref: "refs/tags/v1.0" };
  await runner.green(template("artifacts-cicd.yaml", { ...inputs, "dry-run": true }), event, { vars });
  expect(jfrog.uploads).toBe(0);
  await runner.green(template("artifacts-cicd.yaml", inputs), event, settings);
  expect(jfrog.files["db-deb-dev-local/pool/bookworm/app/app.deb"].properties).toContain("deb.distribution=noble");
  expect(
    Object.fromEntries(jfrog.builds[0].modules.map(({ id, artifacts }) => [id, artifacts.map(({ name }) => name)])),
  ).toEqual({
    "widgets:v1.0": ["SHA256SUMS", "SHA256SUMS.asc"],
    "widgets:debian12:v1.0": ["app.deb", "app.deb.asc", "Acme.App.1.0.0.nupkg"],
  });
  const payload = { inputs: { version: "1.0", builds: `widgets:${jfrog.builds[0].number}` } };
  await runner.green(template("release-bundle.yaml"), { name: "workflow_dispatch", payload }, settings);
  expect(jfrog.bundles["widgets/1.0"].source.builds).toMatchObject([{ build_name: "widgets" }]);
});

test.each([
  ["lib-1.0.0-linux-x86_64.jar", "lib/1.0.0"],
  ["lib-2.0-SNAPSHOT-osx-aarch_64.jar", "lib/2.0-SNAPSHOT"],
  ["lib-1.0-rc.1-sources.jar", "lib/1.0-rc.1"],
  ["lib-33.0-jre.jar", "lib/33.0-jre"],
  ["log4j-1.2-api-1.0.jar", "log4j-1.2-api/1.0"],
])("%s, which states no coordinates, goes to %s", async (name, folder) => {
  const flags = ["--jar-group-id=acme", "--jf-url=http://127.0.0.1", "--jf-project=db", "--dry-run"];
  const { stdout } = await succeed(folderWith({ [name]: await zip({ a: "" }) }), [...DEPLOY, ...flags]);
  expect(stdout).toContain(`db-maven-dev-local/acme/${folder}/${name}`);
});

test("Maven finds a deployed jar's dependencies, by its embedded POM and by a pom.xml", async () => {
  using jfrog = new Jfrog();
  const named = (name, group = "com.acme", version = "1.0") =>
    `<groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version>`;
  const project = (inside) => `<project><modelVersion>4.0.0</modelVersion>${inside}</project>`;
  const needing = (name, other) =>
    project(`${named(name)}<dependencies><dependency>${named(other)}</dependency></dependencies>`);
  const cwd = folderWith({
    "app-1.0.jar": await zip({
      "META-INF/maven/com.acme/app/pom.properties": "groupId=com.acme\nartifactId=app\nversion=1.0\n",
      "META-INF/maven/com.acme/app/pom.xml": needing("app", "middle"),
    }),
    "app-1.0.jar.sha1": "",
    "middle/pom.xml": needing("middle", "last"),
    "middle/middle-1.0.jar": await zip({ a: "" }),
    "last-1.0.module": JSON.stringify({ component: { group: "com.acme", module: "last", version: "1.0" } }),
    "last-1.0.jar": await zip({ a: "" }),
    "driver.module": "",
    // Maven 3.8 adds this to every extension.
    "plexus/pom.xml": project(named("plexus-utils", "org.codehaus.plexus", "1.1")),
    "plexus/plexus-utils-1.1.jar": await zip({ a: "" }),
  });
  await succeed(cwd, DEPLOY, jfrog);
  expect(Object.keys(jfrog.files)).toEqual(
    expect.arrayContaining([
      "db-maven-dev-local/com/acme/last/1.0/last-1.0.module",
      "db-generic-dev-local/app/1.0/driver.module",
    ]),
  );

  // An extension is resolved with its dependencies before any plugin is needed.
  const mirror = `<mirror><id>a</id><mirrorOf>*</mirrorOf><url>${jfrog.url}/artifactory/db-maven-dev-local</url></mirror>`;
  const user = folderWith({
    "pom.xml": project(
      `${named("user")}<build><extensions><extension>${named("app")}</extension></extensions></build>`,
    ),
    "settings.xml": `<settings><mirrors>${mirror}</mirrors></settings>`,
  });
  await mustExecute(["mvn", "-B", "-s", "settings.xml", `-Dmaven.repo.local=${user}/m2`, "validate"], { cwd: user });
  expect(existsSync(`${user}/m2/com/acme/last/1.0/last-1.0.jar`)).toBe(true);
});

test("the build, sign and deploy workflows hand their files on by an artifact's name", async () => {
  using runner = new Runner();
  using jfrog = new Jfrog();
  Repo.create({ Makefile: "dist:\n\tmkdir dist && cp app.* dist", "app.txt": "", "app.nupkg": await nuget() }).publish(
    runner.remote,
  );
  const vars = { JF_URL: jfrog.url, JF_PROJECT: "db", JF_OIDC_PROVIDER: "github" };
  const settings = { secrets: key.secrets, vars, identity: identityEnv(jfrog.url) };
  const elsewhere = { "gh-source-path": "local", "working-directory": "local" };
  await runner.green(template("artifacts-build.yaml", elsewhere), { name: "push" });
  expect((await runner.green(template("artifacts-sign.yaml"), { name: "push" }, settings)).jobs.sign).toBe("success");
  await runner.green(template("artifacts-deploy.yaml"), { name: "push" }, settings);
  expect(Object.keys(jfrog.files).sort()).toEqual([
    ...["SHA256SUMS", "SHA256SUMS.asc", "app.txt", "app.txt.asc"].map(
      (name) => `db-generic-dev-local/widgets/main/${name}`,
    ),
    "db-nuget-dev-local/Acme.App/1.0.0/Acme.App.1.0.0.nupkg",
  ]);
});
