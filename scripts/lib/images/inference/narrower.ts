// Applies an entry's narrowing fields to the copies of its Dockerfile.
import type { Needs, Taken } from "../dockerfile/needs.ts";
import { cleanPath, WILDCARD } from "../dockerfile/patterns.ts";
import { keepsLayout, reachesImage } from "../dockerfile/reach.ts";
import { type Checkout, inside, type Source } from "./checkout.ts";
import type { Entry } from "./entry.ts";
import { Mentions } from "./mentions.ts";
import { type Narrowing, narrowedSources } from "./narrowing.ts";

/** A plan narrows as the entry says. A key must not leave out a file that ends up in the image. */
export type Purpose = "plan" | "key";

/** Each language is loaded when an entry asks for it. */
async function narrowingsOf(
  checkout: Checkout,
  entry: Entry,
  context: string,
  mentions: Mentions,
): Promise<Narrowing[]> {
  const { goPackages, workspace, cargoPackages, dotnetProjects } = entry;
  const narrowings = [];
  if (goPackages.length)
    narrowings.push((await import("./go.ts")).goNarrowing(checkout, context, goPackages, mentions));
  if (cargoPackages.length)
    narrowings.push((await import("./cargo.ts")).cargoNarrowing(checkout, context, cargoPackages, mentions));
  if (dotnetProjects.length)
    narrowings.push((await import("./dotnet.ts")).dotnetNarrowing(checkout, context, dotnetProjects, mentions));
  if (workspace)
    narrowings.push(await (await import("./workspace.ts")).workspaceNarrowing(checkout, context, workspace, mentions));
  return narrowings;
}

export class Narrower {
  private readonly known = new Map<Needs, Promise<{ narrowings: Narrowing[]; mentions: Mentions }>>();

  constructor(
    private readonly checkout: Checkout,
    private readonly entry: Entry,
    private readonly purpose: Purpose,
  ) {}

  private analysis(context: string, needs: Needs) {
    return this.known.getOrInsertComputed(needs, async () => {
      const deploys =
        this.entry.workspace &&
        needs.steps.some(({ instruction }) => /\bdeploy\b/.test(instruction.rest + instruction.body));
      const ownPart = deploys ? (await import("./deployments.ts")).withoutOtherDeployments(needs) : undefined;
      const mentions = new Mentions(this.checkout, context, needs.steps, ownPart);
      return { mentions, narrowings: await narrowingsOf(this.checkout, this.entry, context, mentions) };
    });
  }

  /** `undefined` where all that is copied counts. */
  async narrow(context: string, needs: Needs, taken: Taken, label: string): Promise<Source[] | undefined> {
    const path = cleanPath(taken.path);
    if (WILDCARD.test(path) || this.checkout.files.has(inside(context, path))) return undefined;
    const isShipped = reachesImage(needs, taken.line);
    // A folder that is shipped, or put under another name, is meant as it is.
    const mayNarrow = path ? !isShipped && keepsLayout(needs, taken) : !isShipped || this.purpose === "plan";
    if (!mayNarrow) return undefined;
    const { narrowings, mentions } = await this.analysis(context, needs);
    const isCompiledOnly =
      !isShipped && this.entry.goPackages.length > 0 && (await import("./go-only.ts")).runsOnlyGo(needs, taken.line);
    const copied = { context, folder: inside(context, path), label, reachesImage: isShipped, isCompiledOnly };
    return narrowedSources(copied, narrowings, mentions);
  }
}
