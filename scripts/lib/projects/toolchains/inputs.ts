import { choice, flag, type Input, integer, limit, pairs, path, secretPairs, text } from "../../core/script/inputs.ts";
import { LANGUAGES } from "./table.ts";
import { CHECKS, type Check, USUAL_CHECKS } from "./toolchain.ts";

export const language = choice("By default the repository's files decide.", LANGUAGES);

/** Read as text, since JSON would make 3.1 of 3.10. */
export function versionList(description: string): Input<string[]> {
  const parse = (value = "") => value.split(/[\s,[\]"']+/).filter(Boolean);
  return { description: `${description} A JSON list, or separated by commas.`, placeholder: "LIST", parse };
}

export const pythonVersions = { "code-checks-python-versions": versionList("The Python versions to test with.") };

export function checkList(description: string, fallback?: string): Input<Check[]> {
  const one = choice("", CHECKS, { required: true });
  const parse = (value = "", label: string) =>
    versionList("")
      .parse(value, label)
      .map((name) => one.parse(name, label));
  return { description: `${description} Any of ${CHECKS.join(", ")}.`, placeholder: "LIST", default: fallback, parse };
}

export const workingDirectory = { "working-directory": path("The project's folder.", { placeholder: "DIR" }) };

const inPlaceOf = (what: string) => text(`Runs in place of the usual ${what}.`, { placeholder: "COMMAND" });

export const ciInputs = {
  ...workingDirectory,
  language,
  "language-version": text(
    "The version to check with, which commands see as LANGUAGE_VERSION. It wins over a Rust toolchain file.",
    { placeholder: "VERSION" },
  ),
  checks: checkList("The checks to run, in their order.", USUAL_CHECKS.join(",")),
  skip: checkList("Checks to leave out."),
  install: flag("Install first.", { default: true }),
  "install-command": inPlaceOf("install"),
  "format-command": inPlaceOf("format check"),
  "lint-command": inPlaceOf("lint"),
  "typecheck-command": inPlaceOf("type check"),
  "test-command": inPlaceOf("tests"),
  "build-command": inPlaceOf("build"),
  tools: versionList("Programs that the commands need, such as pnpm@10, uv or golangci-lint@2.1.6."),
  "system-packages": versionList("Debian packages that a runner has to install."),
  services: text(
    "Containers that the tests need: postgres, mysql or redis, each with an optional :tag, or a job's `services` as YAML.",
  ),
  venv: flag("Run the commands in a new virtual environment of Python's, as the usual install by pip does."),
  ...pythonVersions,
  "min-coverage": integer("For PHP, the percentage of lines that the tests must cover."),
  "max-outdated": limit("For PHP's dependencies check, how many may be outdated; -1 only reports."),
  variables: pairs("Variables for the checks that are no secrets."),
  env: secretPairs("More variables for the checks."),
};
