import { existsSync, readdirSync } from "node:fs";
import { readToml } from "../../core/files/toml-file.ts";
import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { isFirstAttempt } from "../../core/script/event.ts";
import { temporaryFolder } from "../../core/system/cleanup.ts";
import { pythonManager } from "../../projects/toolchains/languages/python-installers.ts";
import { readMakefile } from "../../projects/toolchains/make.ts";
import type { Action } from "../../projects/toolchains/toolchain.ts";
import { asPep440 } from "../train/version.ts";
import type { Publication, PublishOptions } from "./publication.ts";

/** The tag comes last, so backends that ask git for the version have to be told. */
const VERSION_VARIABLES = [
  "SETUPTOOLS_SCM_PRETEND_VERSION",
  "PDM_BUILD_SCM_VERSION",
  "POETRY_DYNAMIC_VERSIONING_BYPASS",
  "UV_DYNAMIC_VERSIONING_BYPASS",
];

/** What twine and Poetry say under --skip-existing, which looks at the name alone. */
const SKIPPED = /appears\s+to\s+already\s+exist|already exists\. Skipping|File exists\. Skipping/;

interface Commands {
  build: Action[];
  upload: Action;
}

/** PyPA's own front end and uploader, which serve any backend. They get an environment of their own. */
function withPypaTools(token: string | undefined, registryUrl: string | undefined): Commands {
  const tools = temporaryFolder();
  const python = `${tools}/bin/python`;
  const build = [
    ["python3", "-m", "venv", tools],
    [python, "-m", "pip", "install", "--quiet", "build", "twine"],
    [python, "-m", "build"],
  ];
  const env = { TWINE_USERNAME: "__token__", TWINE_PASSWORD: token, TWINE_REPOSITORY_URL: registryUrl };
  return {
    build: build.map((command) => ({ command })),
    upload: { command: [python, "-m", "twine", "upload", "--non-interactive", "dist/*"], env },
  };
}

function withManager(manager: string, token: string | undefined, registryUrl: string | undefined): Commands {
  const upload =
    manager === "uv"
      ? { command: ["uv", "publish"], env: { UV_PUBLISH_TOKEN: token, UV_PUBLISH_URL: registryUrl } }
      : {
          command: ["poetry", "publish", "--no-interaction", ...(registryUrl ? ["--repository=named"] : [])],
          env: {
            POETRY_REPOSITORIES_NAMED_URL: registryUrl,
            [`POETRY_PYPI_TOKEN_${registryUrl ? "NAMED" : "PYPI"}`]: token,
          },
        };
  return { build: [{ command: [manager, "build"] }], upload };
}

const isBuildable = () =>
  existsSync("setup.py") || ["project", "build-system"].some((key) => key in readToml("pyproject.toml"));

async function commands({ pypiToken, registryUrl, buildOnly }: PublishOptions): Promise<Commands | string> {
  const { target } = await readMakefile();
  const manager = pythonManager();
  const token = pypiToken ?? process.env.PYPI_TOKEN;
  const build = target("build");
  const publish = target("publish");
  if ("command" in publish && (!buildOnly || "command" in build))
    return { build: "command" in build ? [build] : [], upload: { ...publish, env: { PYPI_TOKEN: token } } };

  const isPackage = manager !== undefined || isBuildable();
  if (pypiToken || buildOnly) {
    if (!isPackage)
      throw new Failure(
        "There is no package to build here. Give the project a pyproject.toml, or pass publish-enabled: false.",
      );
    return manager ? withManager(manager, token, registryUrl) : withPypaTools(token, registryUrl);
  }
  if (registryUrl && isPackage) throw new Failure(`Publishing to ${registryUrl} needs pypi-token.`);
  if (isPackage) log.warning("The package is not published. Pass pypi-token, or else publish-enabled: false.");
  return "the Makefile has no target publish, and there is no pypi-token";
}

function checkBuilt(version: string): void {
  const built = (existsSync("dist") ? readdirSync("dist") : []).filter((name) => /\.(whl|tar\.gz)$/.test(name));
  if (built.length && !built.some((name) => new RegExp(`-${RegExp.escape(version)}(-|\\.tar\\.gz$)`).test(name)))
    throw new Failure(
      `The build made ${built.join(", ")}, not version ${version}. Give the project a version that can be stamped.`,
    );
}

export async function publication(options: PublishOptions): Promise<Publication | string> {
  const found = await commands(options);
  if (typeof found === "string") return found;
  const version = asPep440(options.version);
  const told = Object.fromEntries(VERSION_VARIABLES.map((name) => [name, version]));
  const { ACTIONS_ID_TOKEN_REQUEST_TOKEN } = process.env;
  const build = found.build.map((action) => ({ ...action, env: told }));
  const upload = { ...found.upload, env: { ...told, ...found.upload.env, ACTIONS_ID_TOKEN_REQUEST_TOKEN } };
  return {
    actions: options.buildOnly ? build : [...build, upload],
    unfinished: options.buildOnly ? `Built ${version} into dist, and uploaded nothing.` : undefined,
    async carryOut(perform) {
      for (const action of build) await perform(action);
      if (build.length) checkBuilt(version);
      if (options.buildOnly) return;
      if (!SKIPPED.test(Bun.stripANSI(await perform(upload)))) return;
      const doubt = `${version} was on the index already, and an index does not tell from which commit.`;
      if (isFirstAttempt())
        throw new Failure(
          `${doubt} If it is another's, tag that commit and run again for the next version. If it is this one's, re-run this job.`,
        );
      log.warning(doubt);
    },
  };
}
