import ci from "../../scripts/ci.ts";
import dockerBuild from "../../scripts/docker-build.ts";
import { PROJECT_FILES } from "../../scripts/lib/projects/toolchains/table.ts";
import toolchain from "../../scripts/toolchain.ts";
import { expr, fail, input, inputsOf, isSet, job, named, pick, run, uses, when, workflow } from "./parts/basics.ts";
import { checkout, checkoutCode, checkoutWhole, codeInputs } from "./parts/checkout.ts";
import { ignoreUnfixed, imageSecrets, scanImage } from "./parts/images.ts";
import { firstOf, setUpLanguage, setUpPhp } from "./parts/languages.ts";
import { keepEnvironmentInProject, scanProject } from "./parts/project-scans.ts";
import { aggregate, passedOrSkipped } from "./parts/results.ts";

const { prepare, build } = dockerBuild.commands;

const COMMANDS = ["install", "format", "lint", "typecheck", "test", "build"] as const;

export const checkInputs = {
  ...inputsOf(toolchain, "language", "versions", "code-checks-python-versions"),
  ...inputsOf(ci, "checks", "skip", "install", "min-coverage", "max-outdated"),
  ...inputsOf(ci, ...COMMANDS.map((name) => `${name}-command` as const)),
  ...inputsOf(ci, "tools", "system-packages", "services", "venv", "variables"),
  "whole-history": input(
    "Fetch all commits and tags for the checks, for a build that asks git for its version.",
    false,
  ),
  audit: input("For PHP, fail on what `composer audit` reports.", false),
  "file-scan": input("Fail on what Trivy finds in the project's files, of these severities, such as CRITICAL,HIGH."),
  "license-scan": input(
    "Fail on dependencies' licences that Trivy rates so: CRITICAL for forbidden, HIGH for restricted.",
  ),
  "ignore-unfixed": ignoreUnfixed,
  cache: input("Keep downloaded dependencies between runs of the checks.", true),
  ...codeInputs,
};

export default workflow(import.meta, {
  name: "CI",
  about: "Installs the project and runs its checks, once for each version of its language.",
  inputs: {
    ...inputsOf(ci, "working-directory"),
    ...checkInputs,
    "build-image": input("Also build the image for the runner's platform, and push it nowhere.", false),
    dockerfile: input("Its Dockerfile, from the project's folder. By default Dockerfile."),
    ...inputsOf(prepare, "scan"),
  },
  secrets: {
    env: "Variables for the checks, as NAME=value lines or a JSON object.",
    "build-secrets": imageSecrets.build_secrets,
  },
  jobs({ inputs, secrets }) {
    const folder = inputs["working-directory"];
    const found = named("toolchain", run(toolchain, inputs));
    // The sparse checkout leaves out a folder that has none of those files.
    const makeFolder = {
      run: 'if git cat-file -e "HEAD:./$FOLDER"; then mkdir -p "./$FOLDER"; fi',
      env: { FOLDER: folder },
    };
    const project = job("toolchain", {
      name: "Toolchain",
      timeout: 5,
      outputs: pick(
        found.outputs,
        "language",
        "versions",
        "java-distribution",
        "has-dockerfile",
        "cache-paths",
        "cache-key",
      ),
      steps: [
        checkout({ "sparse-checkout": PROJECT_FILES.join("\n"), "sparse-checkout-cone-mode": false }),
        when(isSet(folder), makeFolder),
        found,
      ],
    });
    const { language, versions } = project.outputs;

    const version = expr`matrix.version`;
    const family = `slipway-${expr`runner.os`}-${expr`runner.arch`}-${language}-${version}-`;
    const { "cache-paths": path, "cache-key": key } = project.outputs;
    const cache = uses("actions/cache", { path, key: `${family}${key}`, "restore-keys": family });
    const checks = job("checks", {
      name: `Checks (${version})`,
      needs: [project],
      matrix: { version: expr`fromJSON(${versions})` },
      timeout: 60,
      steps: [
        checkoutCode(inputs, { "fetch-depth": expr`${inputs["whole-history"]} && '0' || '1'` }),
        ...setUpLanguage(language, version, { folder, distribution: project.outputs["java-distribution"] }),
        when(expr`${inputs.cache} && ${isSet(path)}`, cache),
        when(isSet(inputs["license-scan"]), keepEnvironmentInProject),
        run(ci, { ...inputs, ...secrets, "code-checks-python-versions": undefined, "language-version": version }),
        ...scanProject(inputs, language).map((step) =>
          when(expr`!cancelled() && ${version} == ${firstOf(versions)}`, step),
        ),
      ],
    });

    const dependencies = job("dependencies", {
      name: "Dependency health",
      needs: [project],
      if: expr`${language} == 'php' && !contains(${inputs.skip}, 'dependencies')`,
      timeout: 15,
      steps: [
        checkoutCode(inputs),
        setUpPhp(firstOf(versions)),
        run(ci, {
          ...pick(inputs, "working-directory", "language", "install-command", "max-outdated", "variables"),
          ...secrets,
          checks: expr`${inputs.audit} && 'dependencies,audit' || 'dependencies'`,
        }),
      ],
    });

    const unpushed = { image_name: expr`github.event.repository.name`, push: false };
    const prepared = named("prepare", run(prepare, { ...unpushed, scan: inputs.scan }));
    const source = { context: folder, dockerfile: inputs.dockerfile, build_secrets: secrets["build-secrets"] };
    const built = named("build", run(build, { ...unpushed, ...source }));
    const image = job("image", {
      name: "Image",
      if: inputs["build-image"],
      timeout: 120,
      steps: [
        checkoutWhole(inputs),
        prepared,
        built,
        scanImage(prepared.outputs.severities, built.outputs.image_ref, { ignoresUnfixed: inputs["ignore-unfixed"] }),
      ],
    });

    const hasFailed = expr`${checks.result} != 'success' || !${passedOrSkipped(dependencies)} || !${passedOrSkipped(image)}`;
    const result = aggregate("result", {
      name: "CI",
      needs: [project, checks, dependencies, image],
      steps: [when(hasFailed, fail("Not every check passed."))],
    });
    return [project, checks, dependencies, image, result];
  },
  outputs: ({ toolchain }) => pick(toolchain.outputs, "language", "versions", "has-dockerfile"),
});
