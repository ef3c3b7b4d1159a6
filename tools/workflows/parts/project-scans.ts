import { type Expression, expr, isSet, type References } from "./expression.ts";
import { type Step, uses, when } from "./step.ts";

/** Trivy reads a Python package's licence from the installed package, which Poetry would put outside the project. */
export const keepEnvironmentInProject: Step = {
  name: "Keep Poetry's environment where Trivy looks",
  run: 'echo POETRY_VIRTUALENVS_IN_PROJECT=true >> "$GITHUB_ENV"',
};

/** They come after the install, since most lockfiles name no licence. */
export function scanProject(
  inputs: References<"working-directory" | "file-scan" | "license-scan" | "ignore-unfixed">,
  language: Expression,
): Step[] {
  const shared = { "scan-ref": expr`${inputs["working-directory"]} || '.'`, "exit-code": 1 };
  const files = uses("aquasecurity/trivy-action", {
    ...shared,
    "scan-type": "fs",
    scanners: "vuln,secret",
    severity: inputs["file-scan"],
    "ignore-unfixed": inputs["ignore-unfixed"],
  });
  const licences = uses("aquasecurity/trivy-action", {
    ...shared,
    "scan-type": expr`${language} == 'python' && 'rootfs' || 'fs'`,
    scanners: "license",
    severity: inputs["license-scan"],
  });
  return [when(isSet(inputs["file-scan"]), files), when(isSet(inputs["license-scan"]), licences)];
}
