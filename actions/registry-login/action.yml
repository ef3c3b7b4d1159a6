# Made from scripts/registry-login.ts by `npm run generate`.
name: Slipway registry-login
description: "Sign Docker in to a registry: GHCR by the workflow token, any other by password or OIDC."
inputs:
  registry:
    description: The registry and namespace. By default ghcr.io/<owner>.
  username:
    description: The user name.
  password:
    description: The password. Pass it by its variable, since flags are visible to others.
  oidc_provider_name:
    description: A JFrog OIDC provider to trade the job's identity with.
  oidc_audience:
    description: The identity token's audience. Without a provider, that token itself is the password.
  extra_registries:
    description: Sign in to these instead. One a line.
  hosts:
    description: "Sign in to these too: GHCR by the token, others by their logins. Without registry, the one that has neither gets the password or OIDC. One a line."
  logins:
    description: More sign-ins, as host=user:password lines. Pass it by its variable.
  dry_run:
    description: Say what would be done, and change nothing.
    default: "false"
  working_directory:
    description: The folder to run in.
    default: .
  token:
    description: Signs in to ghcr.io, and is sent to no other registry.
    default: ${{ github.token }}
outputs:
  host:
    description: The registry's host.
    value: ${{ steps.slipway.outputs.host }}
  method:
    description: github, password, jfrog, oidc or none.
    value: ${{ steps.slipway.outputs.method }}
  other_hosts:
    description: The others that it signed in to, one a line.
    value: ${{ steps.slipway.outputs.other_hosts }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working_directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" registry-login
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_REGISTRY: ${{ inputs.registry }}
        SLIPWAY_USERNAME: ${{ inputs.username }}
        SLIPWAY_PASSWORD: ${{ inputs.password }}
        SLIPWAY_OIDC_PROVIDER_NAME: ${{ inputs.oidc_provider_name }}
        SLIPWAY_OIDC_AUDIENCE: ${{ inputs.oidc_audience }}
        SLIPWAY_EXTRA_REGISTRIES: ${{ inputs.extra_registries }}
        SLIPWAY_HOSTS: ${{ inputs.hosts }}
        SLIPWAY_LOGINS: ${{ inputs.logins }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry_run }}
