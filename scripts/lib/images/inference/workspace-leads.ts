// What tells that a workspace package gets at files elsewhere without declaring it.
import { posix } from "node:path";
import type { Package } from "../../projects/workspaces/packages.ts";
import type { Checkout } from "./checkout.ts";
import { quotedPathsIn, upwardPathsIn } from "./references.ts";

/** A package, with its folder from the repository's root. */
export type Member = Package & { path: string };

export interface Workspace {
  checkout: Checkout;
  /** From the repository's root. */
  root: string;
  members: Member[];
  /** A package can import another without declaring it, as it can everywhere but with pnpm's defaults. */
  isHoisted: boolean;
}

/** A package's name, or a path from the repository's root, and the file that leads there. */
export interface Lead {
  to: string;
  from: string;
}

const SELECTED = /(?<=(?:--filter|-F|--scope|--workspace|-w|workspace|nx (?:run|build))[= ]["']?)[\w@/.-]+/g;
const QUOTED = /(?<=["'`])[\w@./-]+(?=["'`])/g;

/** A config or a script may name a package, and a path from its own folder, its package's or the root. */
export function namedInConfig(text: string, file: string, packageFolder: string, root: string): string[] {
  const isCommand = !/\.(json|[cm]?[jt]s)$/.test(file) || file.endsWith("package.json");
  const names = (text.match(isCommand ? SELECTED : QUOTED) ?? []).map((name) => name.replace(/\.{3}$/, ""));
  const words = text.match(/[\w@./-]+/g) ?? [];
  const isBelowAFolder = (path: string) => posix.relative(root, path).includes("/");
  return [
    ...names,
    ...words.filter((word) => word.includes("/")).map((word) => posix.join(root, word)),
    ...quotedPathsIn(text, [root]).filter(isBelowAFolder),
    ...upwardPathsIn(text, [posix.dirname(file), packageFolder]),
  ];
}
