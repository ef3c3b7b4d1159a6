/** Each third-party repository's commit, and the tag that it has. */
const PINS = {
  "actions/attest": ["1e69f48acb82d1966a394da916b4c1698aa569d6", "v4.2.2"],
  "actions/cache": ["27d5ce7f107fe9357f9df03efb73ab90386fccae", "v5.0.5"],
  "actions/checkout": ["3d3c42e5aac5ba805825da76410c181273ba90b1", "v7.0.1"],
  "actions/create-github-app-token": ["1b10c78c7865c340bc4f6099eb2f838309f1e8c3", "v3.1.1"],
  "actions/dependency-review-action": ["2031cfc080254a8a887f58cffee85186f0e49e48", "v4.9.0"],
  "actions/download-artifact": ["3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c", "v8.0.1"],
  "actions/setup-go": ["b7ad1dad31e06c5925ef5d2fc7ad053ef454303e", "v7.0.0"],
  "actions/setup-java": ["b6effb05e454b25005698d916606bdc6ffcbf961", "v5.7.0"],
  "actions/setup-node": ["820762786026740c76f36085b0efc47a31fe5020", "v7.0.0"],
  "actions/setup-python": ["5fda3b95a4ea91299a34e894583c3862153e4b97", "v7.0.0"],
  "actions/upload-artifact": ["bbbca2ddaa5d8feaa63e36b76fdaad77386f024f", "v7.0.0"],
  "anthropics/claude-code-action": ["24dcd50c0568f0fc9e9211213a4fd2d9eb15c4e0", "v1.0.200"],
  "aquasecurity/trivy-action": ["ed142fd0673e97e23eac54620cfb913e5ce36c25", "v0.36.0"],
  "aws-actions/amazon-ecr-login": ["03f1aad4c6c7ffd436567f42f9384779290529bd", "v2.1.7"],
  "aws-actions/amazon-ecs-deploy-task-definition": ["c465972ecbd160473f22e683363b422a5412a3de", "v2.6.3"],
  "aws-actions/configure-aws-credentials": ["e6de054238d6b7531b4efff3b6587d9aade6a06c", "v6.2.3"],
  "docker/setup-buildx-action": ["37fe631027851001ddb9b187196cc803df7f5f0e", "v4.3.0"],
  "docker/setup-qemu-action": ["96fe6ef7f33517b61c61be40b68a1882f3264fb8", "v4.2.0"],
  "github/codeql-action": ["8aad20d150bbac5944a9f9d289da16a4b0d87c1e", "v4.36.2"],
  "google-github-actions/auth": ["7c6bc770dae815cd3e89ee6cdf493a5fab2cc093", "v3.0.0"],
  "gradle/actions": ["9c971963bec38e04b3d30dcc455b5382be2fdbfb", "v6.3.0"],
  "helm/kind-action": ["ef37e7f390d99f746eb8b610417061a60e82a6cc", "v1.14.0"],
  "ko-build/setup-ko": ["61b4d1d396f5b2e7d6bb6fefdce3dc38d1a13445", "v0.10"],
  "shivammathur/setup-php": ["f3e473d116dcccaddc5834248c87452386958240", "2.37.2"],
  "sigstore/cosign-installer": ["6f9f17788090df1f26f669e9d70d6ae9567deba6", "v4.1.2"],
  "SonarSource/sonarqube-scan-action": ["22918119ff8e1ca75a623e15c8296b6ea4fbe28f", "v8.2.1"],
  "sslcom/esigner-codesign": ["a272724cb13abe0abc579c6c40f7899969b6942b", "v1.3.1"],
} as const;

/** The outputs that workflows read. */
export const OUTPUTS = {
  "actions/checkout": ["commit"],
  "actions/create-github-app-token": ["token"],
  "actions/dependency-review-action": ["comment-content", "vulnerable-changes"],
  "google-github-actions/auth": ["access_token", "auth_token"],
  "aws-actions/configure-aws-credentials": ["aws-access-key-id", "aws-secret-access-key", "aws-session-token"],
  "aws-actions/amazon-ecr-login": ["registry"],
} as const;

type Repository = keyof typeof PINS;

export type Action =
  Repository | `github/codeql-action/${"init" | "analyze" | "upload-sarif"}` | "gradle/actions/dependency-submission";

const repositoryOf = (action: string) => action.split("/", 2).join("/") as Repository;

export const pinned = (action: Action): string => `${action}@${PINS[repositoryOf(action)][0]}`;

/** Writes each pin's tag behind it, where people and Dependabot look for it. */
export function withPinTags(yaml: string): string {
  return yaml.replace(
    /(?<=uses: )(\S+)@[\da-f]{40}$/gm,
    (uses, action) => `${uses} # ${PINS[repositoryOf(action)][1]}`,
  );
}
