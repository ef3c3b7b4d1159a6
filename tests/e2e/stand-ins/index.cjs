// By action: the real one's inputs that the stand-in understands, the permissions that it needs, and what it does.
const { execFileSync } = require("node:child_process");
const { readFileSync } = require("node:fs");

// GitHub takes a pull request's findings from a token that cannot write.
const UPLOADS_FINDINGS = [
  "actions.read",
  `security-events.${process.env.GITHUB_EVENT_NAME === "pull_request" ? "read" : "write"}`,
];

module.exports = {
  "actions/checkout": require("./checkout.cjs"),
  "actions/create-github-app-token": require("./app-token.cjs"),
  "actions/upload-artifact": require("./artifacts.cjs").upload,
  "actions/download-artifact": require("./artifacts.cjs").download,
  ...require("./set-up.cjs"),
  "actions/cache": { inputs: ["path", "key", "restore-keys"] },
  "actions/attest": {
    inputs: ["subject-name", "subject-digest", "push-to-registry", "create-storage-record"],
    needs: ["attestations.write", "id-token.write"],
    run() {
      const { repository } = JSON.parse(readFileSync(process.env.GITHUB_EVENT_PATH));
      if (repository.private && !process.env.STAND_IN_ENTERPRISE_CLOUD)
        throw new Error("Failed to persist attestation: Feature not available for private repositories.");
    },
  },
  "docker/setup-buildx-action": { inputs: [] },
  "docker/setup-qemu-action": { inputs: [] },
  "sigstore/cosign-installer": { inputs: ["cosign-release"] },
  "ko-build/setup-ko": {
    inputs: ["version"],
    run: () => console.log(process.env.KO_DOCKER_REPO ? "Skipping login to ghcr.io" : "ko login ghcr.io"),
  },
  "helm/kind-action": { inputs: ["install_only", "version"] },
  "google-github-actions/auth": {
    inputs: [
      "project_id",
      "workload_identity_provider",
      "service_account",
      "token_format",
      "create_credentials_file",
      "export_environment_variables",
    ],
    needs: ["id-token.write"],
    run({ workload_identity_provider: provider }) {
      if (!/^projects\/\d+\//.test(provider)) throw new Error(`invalid_target: ${provider} names no project's number`);
      return { auth_token: "from-google" };
    },
  },
  "aws-actions/configure-aws-credentials": {
    inputs: ["aws-region", "role-to-assume", "output-credentials", "output-env-credentials"],
    needs: ["id-token.write"],
  },
  "aws-actions/amazon-ecr-login": { inputs: [], run: () => ({ registry: process.env.STAND_IN_REGISTRY }) },
  "aws-actions/amazon-ecs-deploy-task-definition": {
    inputs: ["task-definition", "cluster", "service", "wait-for-service-stability"],
    run: (inputs) => console.log(JSON.stringify(require(inputs["task-definition"]))),
  },
  "sslcom/esigner-codesign": {
    inputs: ["command", "username", "password", "credential_id", "totp_secret", "dir_path", "output_path"],
    run({ dir_path, output_path }) {
      const script = 'cp "$0"/* . && touch .signature.p7s && for each in *; do zip -q "$each" .signature.p7s; done';
      execFileSync("sh", ["-c", script, dir_path], { cwd: output_path });
    },
  },
  "github/codeql-action/init": { inputs: ["languages", "build-mode"] },
  "github/codeql-action/analyze": { inputs: ["category"], needs: UPLOADS_FINDINGS },
  "github/codeql-action/upload-sarif": {
    inputs: ["sarif_file", "category"],
    needs: UPLOADS_FINDINGS,
  },
  "aquasecurity/trivy-action": {
    inputs: [
      "scan-type",
      "trivy-config",
      "format",
      "output",
      "image-ref",
      "scanners",
      "severity",
      "exit-code",
      "scan-ref",
      "ignore-unfixed",
    ],
    run({ severity = "", scanners, "ignore-unfixed": ignoresUnfixed }) {
      console.log(`Trivy looks for ${process.env.TRIVY_PLATFORM || "linux/amd64"}`);
      const { STAND_IN_FINDING, STAND_IN_UNFIXED, STAND_IN_LICENCE } = process.env;
      const vulnerability = STAND_IN_FINDING || (ignoresUnfixed !== "true" && STAND_IN_UNFIXED);
      const found = scanners === "license" ? STAND_IN_LICENCE : vulnerability;
      if (found && severity.split(",").includes(found)) throw new Error(`Total: 1 (${found}: 1)`);
    },
  },
  "SonarSource/sonarqube-scan-action": { inputs: [] },
  "gradle/actions/dependency-submission": { inputs: ["dependency-graph"] },
  "actions/dependency-review-action": {
    inputs: ["base-ref", "head-ref", "warn-only", "fail-on-severity", "retry-on-snapshot-warnings", "config-file"],
    needs: ["contents.read"],
    run: () => ({
      "comment-content": "No vulnerable package.".repeat(process.env.STAND_IN_REPORT_COPIES ?? 1),
      "vulnerable-changes": process.env.STAND_IN_VULNERABLE ?? "[]",
    }),
  },
  "anthropics/claude-code-action": {
    inputs: ["anthropic_api_key", "github_token", "prompt", "claude_args"],
    // Asked by a mention, it fetches with whatever credential the checkout left.
    run: ({ prompt }) =>
      void (
        prompt ||
        execFileSync("git", ["fetch", "--depth=1", "origin", "main"], {
          env: { ...process.env, GIT_TERMINAL_PROMPT: "0" },
        })
      ),
  },
};
