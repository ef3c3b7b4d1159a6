import dependencyReview, { reviewInputs } from "./dependency-review.ts";
import { call, expr, input, isSet, job, uses, when, workflow } from "./parts/basics.ts";
import { checkoutCode, codeInputs } from "./parts/checkout.ts";
import { isEvent, isNoFork } from "./parts/events.ts";
import { setUpJava } from "./parts/languages.ts";

const UPLOADS = { actions: "read", contents: "read", "security-events": "write" } as const;

export default workflow(import.meta, {
  name: "Security",
  about: "Runs the vendors' scanners: CodeQL, Trivy, SonarCloud, Gradle's dependency graph and dependency review.",
  inputs: {
    "codeql-languages": input("A JSON list of CodeQL's languages; empty for none.", '["actions"]'),
    trivy: input("Scan the files with Trivy. A trivy.yaml at the root configures it.", true),
    sonar: input("Scan with SonarCloud, as sonar-project.properties has it. A fork's pull request is left out.", false),
    "gradle-java-version": input("Submit Gradle's dependency graph, resolved with this Java."),
    "dependency-review": input("Review what a pull request changes in the dependencies.", true),
    ...reviewInputs,
    ...codeInputs,
  },
  secrets: { "sonar-token": "SonarCloud's token." },
  jobs({ inputs, secrets }) {
    const [languages, language] = [inputs["codeql-languages"], expr`matrix.language`];
    const codeql = job("codeql", {
      name: `CodeQL (${language})`,
      if: expr`${isSet(languages)} && ${languages} != '[]'`,
      matrix: { language: expr`fromJSON(${languages} || '[]')` },
      timeout: 120,
      permissions: UPLOADS,
      steps: [
        checkoutCode(inputs),
        uses("github/codeql-action/init", {
          languages: language,
          "build-mode": expr`contains(fromJSON('["go", "swift", "kotlin"]'), ${language}) && 'autobuild' || 'none'`,
        }),
        uses("github/codeql-action/analyze", { category: `/language:${language}` }),
      ],
    });

    const trivy = job("trivy", {
      name: "Trivy",
      if: inputs.trivy,
      timeout: 30,
      permissions: UPLOADS,
      steps: [
        checkoutCode(inputs),
        uses("aquasecurity/trivy-action", {
          "scan-type": "fs",
          "trivy-config": expr`hashFiles('trivy.yaml') != '' && 'trivy.yaml' || ''`,
          format: "sarif",
          output: "trivy.sarif",
        }),
        // Also when trivy.yaml sets an exit code for findings.
        when(
          expr`!cancelled() && hashFiles('trivy.sarif') != ''`,
          uses("github/codeql-action/upload-sarif", { sarif_file: "trivy.sarif", category: "trivy" }),
        ),
      ],
    });

    const sonar = job("sonar", {
      name: "SonarCloud",
      if: expr`${inputs.sonar} && github.event.pull_request.user.login != 'dependabot[bot]' && (${isNoFork})`,
      timeout: 30,
      steps: [
        // It tells new code from old by the history.
        checkoutCode(inputs, { "fetch-depth": 0 }),
        uses("SonarSource/sonarqube-scan-action", undefined, { SONAR_TOKEN: secrets["sonar-token"] }),
      ],
    });

    const java = inputs["gradle-java-version"];
    const gradleGraph = (purpose: string) => [
      checkoutCode(inputs),
      setUpJava(java),
      uses("gradle/actions/dependency-submission", { "dependency-graph": purpose }),
    ];
    const submit = job("submit", {
      name: "Submit Gradle's graph",
      if: expr`${isSet(java)} && !startsWith(github.event_name, 'pull_request') && github.event_name != 'merge_group'`,
      timeout: 30,
      permissions: { contents: "write" },
      steps: gradleGraph("generate-and-submit"),
    });
    // This runs the pull request's build scripts, so it cannot write. dependency-review.yaml submits what it saves.
    const graph = job("graph", {
      name: "Save Gradle's graph",
      if: expr`${isSet(java)} && ${isEvent("pull_request")}`,
      timeout: 30,
      steps: gradleGraph("generate-and-upload"),
    });

    const dependencies = call("dependencies", dependencyReview, {
      name: "Dependencies",
      if: expr`${inputs["dependency-review"]} && ${java} == '' && ${isEvent("pull_request")}`,
      with: inputs,
    });
    return [codeql, trivy, sonar, submit, graph, dependencies];
  },
});
