import { UsageError } from "../../core/messages/errors.ts";
import { GitError } from "../../hosts/git/git.ts";
import { remoteUrl } from "../../hosts/git/remote.ts";
import { Workbench } from "../../hosts/git/workbench.ts";

export interface WikiOptions {
  remote?: string;
  dryRun: boolean;
}

export interface Wiki {
  bench: Workbench;
  /** The branch that GitHub shows. */
  main: string;
}

export const previewBranch = (pr: number): string => `pr-${pr}`;

export async function openWiki(remote: string | undefined): Promise<Wiki> {
  const bench = await Workbench.open(remote ?? (await remoteUrl()).replace(/(\.git)?\/*$/, ".wiki.git"));
  let reason = "";
  const main = await bench.defaultBranch().catch((error) => {
    if (
      !(error instanceof GitError) ||
      !/not found|not appear to be a git repository|not exported/i.test(error.message)
    )
      throw error;
    reason = ` (${error.message.split("\n")[0]})`;
  });
  if (main) return { bench, main };
  throw new UsageError(
    `There is no wiki at ${bench.address} yet${reason}. On GitHub, open the repository's Wiki tab, click "Create the first ` +
      'page" and then "Save page". If there is no such tab, turn on Settings > General > Features > Wikis.',
  );
}
