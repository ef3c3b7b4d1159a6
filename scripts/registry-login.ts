import { dryRun, list, text } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";
import { registry } from "./lib/images/docker/inputs.ts";

export default await defineScript(import.meta, {
  description: "Sign Docker in to a registry: GHCR by the workflow token, any other by password or OIDC.",
  token: "Signs in to ghcr.io, and is sent to no other registry.",
  inputs: {
    registry,
    username: text("The user name."),
    password: text("The password. Pass it by its variable, since flags are visible to others."),
    oidc_provider_name: text("A JFrog OIDC provider to trade the job's identity with."),
    oidc_audience: text("The identity token's audience. Without a provider, that token itself is the password."),
    extra_registries: list("Sign in to these instead.", { placeholder: "REGISTRY" }),
    hosts: list(
      "Sign in to these too: GHCR by the token, others by their logins. Without registry, the one that has neither gets the password or OIDC.",
      { placeholder: "HOST" },
    ),
    logins: text("More sign-ins, as host=user:password lines. Pass it by its variable."),
    dry_run: dryRun,
  },
  outputs: {
    host: "The registry's host.",
    method: "github, password, jfrog, oidc or none.",
    other_hosts: "The others that it signed in to, one a line.",
  },
  run: async (options) => (await import("./lib/images/docker/sign-in.ts")).signInToAll(options),
});
