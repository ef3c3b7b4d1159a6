import { limiter } from "../../core/system/parallel.ts";
import { type LateRun, lateRun, wouldGoBack } from "../../hosts/git/overtaken.ts";
import { openImage } from "../../hosts/registry/client.ts";
import { hasPublished, witnessesOf } from "./commit-records.ts";
import { type Holder, holderOf } from "./holders.ts";

const MOST_NEWER_COMMITS = 50;

/** A reused image names the commit that first built it, so the newer commits' own tags tell which one put it there. */
async function commitBehind(holder: Holder, workingImage: string, late: LateRun): Promise<string | undefined> {
  const tip = await late.bench.fetch(`refs/heads/${late.branch}`, "history");
  const newerCommits = (await late.bench.ask(["rev-list", `${tip}`, `^${late.commit}`]))?.split("\n") ?? [];
  const tags = new Set(await openImage(workingImage).tags());
  const withWitness = newerCommits.filter((commit) => witnessesOf(commit, holder.digest).some((tag) => tags.has(tag)));
  for (const commit of withWitness.slice(0, MOST_NEWER_COMMITS))
    if (await hasPublished(commit, holder.digest, [workingImage])) return commit;
  return holder.revision;
}

/** Keeps a run whose branch has moved on from taking the branch's tags back. */
export class BranchHistory {
  private lateRun?: Promise<LateRun | undefined>;
  /** All questions share one repository to fetch into. */
  private readonly inTurn = limiter(1);

  constructor(private readonly allowRollback: boolean) {}

  /** Why the tag has to stay where it is, if it has. */
  async objectionTo(image: string, tag: string, workingImage: string): Promise<string | undefined> {
    this.lateRun ??= lateRun({ allowRollback: this.allowRollback });
    const late = await this.lateRun;
    const holder = late && (await holderOf(image, tag));
    if (!late || !holder) return undefined;
    return this.inTurn(async () => wouldGoBack(late, await commitBehind(holder, workingImage, late)));
  }
}
