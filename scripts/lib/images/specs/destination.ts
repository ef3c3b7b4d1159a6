import { hostOfImage } from "../../hosts/registry/client.ts";
import { imageOf, wholeName } from "../docker/names.ts";
import { SIGN_IN_FIELDS } from "../plan/format-2-schema.ts";
import { variablesOf } from "../tags/occasion.ts";
import { readNames } from "../tags/rule-lines.ts";
import { fill } from "../tags/template.ts";
import { ruleLinesOf, withExpressions } from "./expressions.ts";
import { inField, type Stated } from "./own-fields.ts";
import type { Settings } from "./settings.ts";
import type { Destination } from "./spec.ts";
import type { Trigger } from "./trigger.ts";

/** Names an image that has no registry. */
const LOCAL = "localhost";

function ownSignIn({ fields }: Stated): Destination["signIn"] {
  return Object.fromEntries(
    ["registry", ...SIGN_IN_FIELDS].flatMap((name) => (fields[name] ? [[name, `${fields[name]}`]] : [])),
  );
}

/** Dependabot's run then builds and checks, as a fork's does. */
function lacksSecret({ signIn, hosts }: Pick<Destination, "signIn" | "hosts">, { credentials }: Settings): boolean {
  if (credentials !== "none") return credentials === "missing";
  const usesOidc = signIn.gcp_project_id || signIn.aws_role_arn || signIn.oidc_provider_name || signIn.oidc_audience;
  return !usesOidc && (Boolean(signIn.registry_username) || hosts.some((host) => host !== "ghcr.io"));
}

export function destinationOf(stated: Stated, trigger: Trigger, settings: Settings): Destination {
  const { name: imageName, own } = stated;
  const signIn = ownSignIn(stated);
  const owner = trigger.repository?.split("/")[0];
  const registry = signIn.registry || settings.registry || (owner && `ghcr.io/${owner}`);
  const filled = (text: string) => fill(withExpressions(text, trigger, "rule"), variablesOf(trigger));

  const readOwn = (typed: string | string[]) =>
    ruleLinesOf(typed, trigger).map(filled).flatMap(readNames).map(wholeName);
  const ownNames = inField(stated, "names", () => (own.names ? readOwn(own.names) : undefined));
  const usualName = () => imageOf({ registry: registry || LOCAL, imageName });
  const names = ownNames ?? [usualName()];
  const { working_registry: workingRegistry } = own;
  const workingImage = workingRegistry
    ? inField(stated, "working_registry", () => imageOf({ registry: filled(workingRegistry), imageName }))
    : (names[0] ?? usualName());
  const hosts = ownNames || workingRegistry ? [...new Set([workingImage, ...names].map(hostOfImage))] : [];
  const copies = settings.extraRegistries.map((each) => imageOf({ registry: each, imageName }));

  const hasRegistry = Boolean(ownNames?.length || registry);
  const isLockedOut = trigger.isFromFork || (trigger.isDependabot && lacksSecret({ signIn, hosts }, settings));
  return {
    push: settings.push && own.push !== false && hasRegistry && !isLockedOut,
    workingImage,
    names: [...new Set([...names, ...copies])],
    hosts,
    signIn,
  };
}
