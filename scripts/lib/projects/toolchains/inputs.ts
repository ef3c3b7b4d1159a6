import { choice, type Input } from "../../core/script/inputs.ts";

/** In the order of detection: a PHP, Java or Python project often has a package.json too, and any may have a Dockerfile. */
export const LANGUAGES = ["php", "java", "python", "node", "docker"] as const;
const CHECKS = ["format", "lint", "typecheck", "test", "build", "dependencies"] as const;

export type Language = (typeof LANGUAGES)[number];
export type Check = (typeof CHECKS)[number];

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
