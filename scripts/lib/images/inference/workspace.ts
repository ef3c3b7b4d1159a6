import { posix } from "node:path";
import { readPackages } from "../../projects/workspaces/packages.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";
import { type Checkout, inside, repositoryPath } from "./checkout.ts";
import type { Mentions } from "./mentions.ts";
import type { Narrowing } from "./narrowing.ts";
import type { Member } from "./workspace-leads.ts";
import { Needed } from "./workspace-needs.ts";

const TOOLS = ["npm", "npx", "pnpm", "yarn", "bun", "node", "turbo", "nx"];

/** The context's own workspace, or else the repository's. */
async function membersAround(checkout: Checkout, context: string): Promise<{ root: string; members: Member[] }> {
  const isRoot = ["package.json", "pnpm-workspace.yaml"].some(
    (name) => checkout.read(inside(context, name)) !== undefined,
  );
  const root = isRoot ? context : "";
  const packages = await checkout.remember(`packages ${root}`, () => readPackages(`${checkout.root}/${root}`));
  return { root, members: packages.map((member) => ({ ...member, path: repositoryPath(root, member.folder) })) };
}

function isHoistedIn(checkout: Checkout, root: string, mentions: Mentions): boolean {
  const [workspace, settings] = ["pnpm-workspace.yaml", ".npmrc"].map((name) => checkout.read(inside(root, name)));
  const isAskedFor = ["hoisted", "--shamefully-hoist"].some((word) => mentions.has(word));
  return workspace === undefined || isAskedFor || /hoisted|shamefully|public-?hoist/i.test(`${workspace}${settings}`);
}

/** Knows a package, the workspace packages that it needs, and the others. */
export async function workspaceNarrowing(
  checkout: Checkout,
  context: string,
  name: string,
  mentions: Mentions,
): Promise<Narrowing> {
  const { root, members } = await membersAround(checkout, context);
  const needed = new Needed({ checkout, root, members, isHoisted: isHoistedIn(checkout, root, mentions) }, mentions);
  const own = needed.named(name);
  if (!own.length) throw new Unresolved(`the workspace has no package ${name}`);
  if (own.some(({ path }) => path === root)) throw new Unresolved(`${name} is the workspace's root`);

  const isMentioned = ({ path, manifest }: Member) =>
    mentions.has(manifest.name ?? "") || mentions.has(posix.relative(context, path));
  // The root's dependencies are installed for every package.
  needed.startFrom([...own, ...members.filter((each) => each.path === root || isMentioned(each))]);
  const isOthers = (path: string) =>
    needed.holding(path).length > 0 && !needed.holding(path).some((member) => needed.packages.has(member));
  return { tools: TOOLS, sources: needed.sources, isOthers };
}
