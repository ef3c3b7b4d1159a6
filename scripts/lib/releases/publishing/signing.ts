// GitHub signs a commit that an App or the workflow's token makes through its API, as long as it names no author.
import { Failure } from "../../core/messages/errors.ts";
import { push } from "../../hosts/git/push.ts";
import type { Workbench } from "../../hosts/git/workbench.ts";
import type { GitHub } from "../../hosts/github/client.ts";

interface Unsigned {
  id: string;
  tree: string;
  message: string;
  parents: string[];
}

export async function isSigned(bench: Workbench, commit: string): Promise<boolean> {
  const [headers = ""] = (await bench.text(["cat-file", "commit", commit])).split("\n\n");
  return /^gpgsig /m.test(headers);
}

/** Gives the signed twin of a commit, which no ref has yet. */
export async function signedByGitHub(bench: Workbench, github: GitHub, { id, ...content }: Unsigned): Promise<string> {
  // The API needs the tree on the server. No branch's rules apply to this ref, and it starts no workflow.
  const ref = `refs/slipway/unsigned/${id}`;
  await push(bench, [{ ref, to: id }]);
  try {
    const { data } = await github.api.git.createCommit({ ...github.repo, ...content });
    if (!data.verification.verified)
      throw new Failure(
        "GitHub did not sign the commit. It signs for an App and for the workflow's token, not for a person's.",
      );
    const signed = await bench.fetch(data.sha, "history");
    if (!signed) throw new Failure(`${bench.address} does not give out the signed commit ${data.sha.slice(0, 7)}.`);
    return signed;
  } finally {
    await push(bench, [{ ref, to: "" }]);
  }
}
