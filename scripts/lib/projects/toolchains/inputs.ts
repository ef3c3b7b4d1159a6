import { choice, type Input, path } from "../../core/script/inputs.ts";
import { LANGUAGES } from "./table.ts";
import { CHECKS, type Check } from "./toolchain.ts";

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
