// Each version is also given to the stand-in of its set-up action, which refuses what the real one does.
import { expect, test } from "bun:test";
import { PROJECT_FILES } from "../../scripts/lib/projects/toolchains/table.ts";
import setUpActions from "../e2e/stand-ins/set-up.cjs";
import { Repo } from "../support/repo.ts";
import { succeed } from "../support/run.ts";

/** In a checkout as sparse as the workflow's. */
async function toolchainOf(files, ...flags) {
  const repo = Repo.create(files);
  repo.git("sparse-checkout", "set", "--no-cone", ...PROJECT_FILES);
  const { outputs, stderr } = await succeed(repo, ["toolchain", ...flags]);
  const { language, "java-distribution": distribution } = outputs;
  const versions = JSON.parse(outputs.versions);
  for (const version of versions)
    setUpActions[`actions/setup-${language}`]?.run({ [`${language}-version`]: version, distribution });
  return { found: [distribution, ...versions].join(" ").trim(), stderr, key: outputs["cache-key"] };
}

const requiring = (range) => ({ "pyproject.toml": `[project]\nrequires-python = "${range}"` });
const poetry = (range) => ({ "pyproject.toml": `[tool.poetry.dependencies]\npython = "${range}"` });
const python = (version) => ({ "pyproject.toml": "", ".python-version": version });
const java = (file, text) => ({ "pom.xml": "<project/>", [file]: text });
const wrapper = (version) => ({
  "gradle/wrapper/gradle-wrapper.properties": `distributionUrl=https\\://a/gradle-${version}-bin.zip`,
});
const NODE = { "package.json": {} };

test.each([
  [requiring(">=3.8"), "3.10"],
  [requiring("==3.13.9"), "3.13.9"],
  [requiring("==3.12.*"), "3.12"],
  [requiring(">= 3.11.4, <4"), "3.11"],
  [requiring("~=3.12.0"), "3.12"],
  [requiring(">=3.9,!=3.10.*"), "3.11"],
  [requiring("<3.13,>=3.9"), "3.12"],
  [requiring("<4,>=3.14"), "3.14"],
  [poetry("^3.9"), "3.10"],
  [poetry("~3.11"), "3.11"],
  [poetry(">=3.11 <3.13"), "3.11"],
  [poetry("3.12"), "3.12"],
  [{ "setup.py": 'setup(python_requires=">=3.6,<3.12")' }, "3.11"],
  [python("cpython@3.12"), "3.12"],
  [python("cpython-3.12.3-linux-x86_64-gnu"), "3.12.3"],
  [python("# ours\r\npypy@3.11\r\n"), "pypy3.11"],
  [python("3.13t"), "3.13t"],
  [python("3.7.16"), "3.10"],
  [python("shop-env"), "3.13"],
  [{ ...NODE, ".tool-versions": "python 3.12.1\nnode 20.11.0 # ours" }, "20.11.0"],
  [{ ...NODE, "mise.toml": '[tools]\nnode = ["22", "20"]' }, "22"],
  [{ ...NODE, ".config/mise.toml": "[tools]\nnode = { version = 'lts' }" }, "lts/*"],
  [{ ...NODE, ".nvmrc": "stable" }, "latest"],
  [{ ...NODE, ".nvmrc": "system" }, "24"],
  [{ "package.json": { volta: { node: "20.9.0" }, engines: { node: ">=18" } } }, "20.9.0"],
  [{ "package.json": { devEngines: { runtime: { name: "node", version: "^22.1" } } } }, "22"],
  [{ "go.mod": "go 1.22", ".go-version": "go1.24" }, "1.24"],
  [{ "go.mod": "go 1.22", ".mise.toml": 'tools.go = "latest"' }, "stable"],
  [java(".java-version", "1.8"), "temurin 8"],
  [java(".java-version", "17.0"), "temurin 17"],
  [java(".java-version", "openjdk64-11.0.2"), "temurin 11"],
  [java(".java-version", "14"), "temurin 17"],
  [java(".sdkmanrc", "# java=8\njava=17.0.9-tem\nmaven=3.9.6"), "temurin 17.0.9"],
  [java(".sdkmanrc", "java=21.0.2-amzn"), "corretto 21"],
  [java(".sdkmanrc", "java=22.3.r17-grl"), "graalvm-community 17"],
  [java(".tool-versions", "java corretto-17.0.9.8.1"), "corretto 17"],
  [java(".tool-versions", "java graalvm-community-21.0.2"), "graalvm-community 21"],
  [java("mise.toml", '[tools]\njava = "zulu-17.46.19"'), "zulu 17"],
  [{ "pom.xml": "<maven.compiler.target>1.7</maven.compiler.target>" }, "temurin 17"],
  [
    {
      "build.gradle":
        "// JavaLanguageVersion.of(11)\n/* jvmToolchain(8) */ url 'https://a/*'; JavaLanguageVersion.of(17)",
    },
    "temurin 17",
  ],
  [{ "build.gradle.kts": 'JavaLanguageVersion.of("25")' }, "temurin 25"],
  [
    {
      "settings.gradle": "",
      "a/build.gradle": "JavaLanguageVersion.of(17)",
      "b/c/build.gradle.kts": "jvmToolchain(25)",
    },
    "temurin 25",
  ],
  [
    {
      "build.gradle.kts": "jvmToolchain(libs.versions.java.sdk.get().toInt())",
      "gradle/libs.versions.toml": 'versions.java-sdk = "25"',
    },
    "temurin 25",
  ],
  [{ "build.gradle": "JavaLanguageVersion.of(jdkVersion)", "gradle.properties": "jdkVersion=17" }, "temurin 17"],
  [{ "build.gradle": "sourceCompatibility = 1.8", ...wrapper("9.1.0") }, "temurin 17"],
  [{ "build.gradle": "sourceCompatibility = 1.8", ...wrapper("8.10") }, "temurin 8"],
  [{ "build.gradle": "", ...wrapper("7.6.4") }, "temurin 17"],
  [{ "Cargo.toml": "", "mise.toml": 'tools.rust = "1.90"' }, "1.90"],
])("%j is set up as %s", async (files, expected) => {
  expect((await toolchainOf(files)).found).toBe(expected);
});

test("a Python that is lifted gets a notice", async () => {
  expect((await toolchainOf(requiring(">=3.8"))).stderr).toContain(
    "notice: pyproject.toml: New runners have no Python below 3.10",
  );
});

test("the input's versions may be spelled as a version manager does", async () => {
  expect((await toolchainOf({ "pom.xml": "" }, "--versions=zulu-1.8,zulu-21")).found).toBe("zulu 8 21");
});

test("a project in a folder has the root's pin", async () => {
  expect((await toolchainOf({ ".nvmrc": "20", "web/package.json": {} }, "--working-directory=web")).found).toBe("20");
});

test("the cache's key follows Gradle's version catalog", async () => {
  const keyWith = async (catalog) =>
    (await toolchainOf({ "build.gradle": "", "gradle/libs.versions.toml": catalog })).key;
  expect(await keyWith("a = 1")).not.toBe(await keyWith("a = 2"));
});
