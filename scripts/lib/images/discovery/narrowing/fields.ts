// Which packages a Dockerfile builds, where its commands show that.
import type { Needs } from "../../dockerfile/needs.ts";
import { unlessUnresolved } from "../../dockerfile/unresolved.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { cargoPackagesOf } from "./cargo.ts";
import { commandsOnContext } from "./commands.ts";
import { dotnetProjectsOf } from "./dotnet.ts";
import { goPackagesOf } from "./go.ts";
import { workspaceOf } from "./workspace.ts";

export async function narrowingFields(checkout: Checkout, context: string, needs: Needs) {
  const commands = unlessUnresolved(() => commandsOnContext(needs.steps)) ?? [];
  const fields = {
    go_packages: goPackagesOf(commands),
    cargo_packages: cargoPackagesOf(checkout, context, commands, needs),
    dotnet_projects: dotnetProjectsOf(checkout, context, commands),
    workspace: await workspaceOf(checkout, context, commands, needs),
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value?.length));
}
