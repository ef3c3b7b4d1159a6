import dockerBuild from "../../../scripts/docker-build.ts";
import registryLogin from "../../../scripts/registry-login.ts";
import { isNoFork } from "./events.ts";
import type { References } from "./expression.ts";
import { type Expression, expr, isSet, token } from "./expression.ts";
import { input, inputsOf } from "./inputs.ts";
import { fail, named, run, type Step, uses, when } from "./step.ts";
import type { Context } from "./workflow.ts";

export const signInInputs = {
  ...inputsOf(registryLogin, "registry"),
  gcp_project_id: input(
    "Sign in to Google Cloud by OIDC, for this project. The default provider needs its number, not its id.",
  ),
  gcp_workload_identity_provider: input(
    "The provider's full name. By default the project's pool github and provider github-oidc.",
  ),
  gcp_service_account: input("A service account to act as."),
  aws_role_arn: input("Sign in to ECR by OIDC, as this role."),
  aws_region: input("The region of that registry."),
  registry_username: input("The user name for registry_password."),
  ...inputsOf(registryLogin, "oidc_provider_name", "oidc_audience"),
};

export const extraInputs = {
  ...inputsOf(dockerBuild.commands.merge, "extra_registries"),
  extra_registry_username: input("The user name for those of them that are not GHCR."),
};

export const extraSecrets = { extra_registry_password: "The password for extra_registry_username." };

export const signInToExtras = ({ inputs, secrets }: Context<keyof typeof extraInputs, keyof typeof extraSecrets>) =>
  when(
    isSet(inputs.extra_registries),
    run(registryLogin, {
      token,
      extra_registries: inputs.extra_registries,
      username: inputs.extra_registry_username,
      password: secrets.extra_registry_password,
    }),
  );

export const signInSecrets = { registry_password: "The password for a registry other than GHCR." };

export const loginSecrets = { registry_logins: "Sign-ins for more registries, as host=user:password lines." };

/** For a script that has to know whether Dependabot's run, which gets none of the repository's secrets, could push. */
export function credentialsOf(
  inputs: References<keyof typeof signInInputs | keyof typeof extraInputs>,
  secrets: References<"registry_password" | "extra_registry_password"> & { registry_logins?: Expression },
): Expression {
  const byOidc = expr`${inputs.gcp_project_id} || ${inputs.aws_role_arn} || ${inputs.oidc_provider_name} || ${inputs.oidc_audience}`;
  // GHCR takes the workflow token in a password's place.
  const isElsewhere = expr`${inputs.registry} && !startsWith(${inputs.registry}, 'ghcr.io')`;
  const lacksMain = expr`${inputs.registry_username} && ${isElsewhere} && !${secrets.registry_password} && !${byOidc}`;
  const lacksExtra = expr`${inputs.extra_registry_username} && !${secrets.extra_registry_password}`;
  // A line whose secrets are blank ends at its colon.
  const logins = secrets.registry_logins;
  const hasLogins = logins
    ? expr`${logins} && !contains(${logins}, '=:') && !contains(toJSON(${logins}), ':\\n') && !endsWith(${logins}, ':')`
    : expr`false`;
  return expr`(${lacksMain} || ${lacksExtra}) && 'missing' || (${secrets.registry_password} || ${byOidc} || ${hasLogins}) && 'given' || 'none'`;
}

/** A fork's pull request signs in nowhere. */
export const signInEnv = () => ({ TRUSTED: isNoFork });
const isTrusted = expr`env.TRUSTED == 'true'`;

/** Google finds a provider by its project's number only. An id starts with a letter, and those sort after digits. */
export const checkSignIn = ({
  gcp_project_id: project,
  gcp_workload_identity_provider: provider,
}: References<keyof typeof signInInputs>) =>
  when(
    expr`${isSet(project)} && ${provider} == '' && ${project} >= 'a'`,
    fail(
      "The default Google provider needs the project's number as gcp_project_id. Pass that, or gcp_workload_identity_provider.",
    ),
  );

/** The steps that sign Docker in, by whichever way the caller has set up, and the hosts that they sign in to. */
export function signIn(
  { inputs, secrets }: Context<keyof typeof signInInputs, "registry_password">,
  more: { hosts?: Expression; logins?: Expression } = {},
) {
  const usualProvider = "projects/{0}/locations/global/workloadIdentityPools/github/providers/github-oidc";
  const google = named(
    "gcp",
    uses("google-github-actions/auth", {
      project_id: inputs.gcp_project_id,
      workload_identity_provider: expr`${inputs.gcp_workload_identity_provider} || format('${usualProvider}', ${inputs.gcp_project_id})`,
      service_account: inputs.gcp_service_account,
      token_format: expr`${inputs.gcp_service_account} && 'access_token' || ''`,
      create_credentials_file: false,
      export_environment_variables: false,
    }),
  );
  // The credentials go to the next step alone, not into the environment of the build.
  const aws = named(
    "aws",
    uses("aws-actions/configure-aws-credentials", {
      "role-to-assume": inputs.aws_role_arn,
      "aws-region": inputs.aws_region,
      "output-credentials": true,
      "output-env-credentials": false,
    }),
  );
  const ecr = named(
    "ecr",
    uses("aws-actions/amazon-ecr-login", undefined, {
      AWS_REGION: inputs.aws_region,
      AWS_ACCESS_KEY_ID: aws.outputs["aws-access-key-id"],
      AWS_SECRET_ACCESS_KEY: aws.outputs["aws-secret-access-key"],
      AWS_SESSION_TOKEN: aws.outputs["aws-session-token"],
    }),
  );
  const login = named(
    "login",
    run(registryLogin, {
      ...inputs,
      ...more,
      // They have a step of their own, and here would take the registry's place.
      extra_registries: undefined,
      token,
      username: expr`${google.outcome} == 'success' && 'oauth2accesstoken' || ${inputs.registry_username}`,
      password: expr`${google.outputs.access_token} || ${google.outputs.auth_token} || ${secrets.registry_password}`,
    }),
  );
  const steps: Step[] = [
    when(expr`${isSet(inputs.gcp_project_id)} && ${isTrusted}`, google),
    when(expr`${isSet(inputs.aws_role_arn)} && ${isTrusted}`, aws),
    when(expr`${aws.outcome} == 'success'`, ecr),
    when(isTrusted, login),
  ];
  return {
    steps,
    hosts: [
      expr`${login.outputs.method} != 'none' && ${login.outputs.host}`,
      login.outputs.other_hosts,
      ecr.outputs.registry,
    ],
  };
}
