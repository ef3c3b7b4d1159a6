import { found, Refusal } from "../refusal.ts";

export function pullJson(github, pull, tips = github.branchTips()) {
  const side = (ref, sha, slug) => ({
    ref,
    sha,
    repo: {
      full_name: slug,
      default_branch: "main",
      pushed_at: github.pushes.at(-1)?.timestamp ?? "2020-01-01T00:00:00Z",
    },
  });
  return {
    number: pull.number,
    node_id: `PR_${pull.number}`,
    title: pull.title,
    body: pull.body,
    state: pull.state,
    draft: pull.draft,
    html_url: `${github.cloneUrl}/pull/${pull.number}`,
    user: { login: pull.author },
    labels: pull.labels.map((name) => ({ name })),
    auto_merge: pull.autoMerge ? { enabled_by: { login: github.login }, merge_method: pull.autoMerge } : null,
    merged_at: pull.mergeCommit ? "2026-01-01T00:00:00Z" : null,
    merge_commit_sha: pull.mergeCommit ?? null,
    base: side(pull.base, tips[pull.base] ?? "", github.slug),
    head: side(pull.branch, pull.head ?? tips[pull.branch] ?? "", pull.fork ?? github.slug),
  };
}

const pullIn = (github, { pull_number }) => found(github.pulls.find(({ number }) => number === Number(pull_number)));

export function checkLength(body) {
  if (body?.length > 65_536) throw new Refusal(422, "Validation Failed: body is too long");
}

export default {
  "repos/compare-commits"({ remote }, { params: { base, head } }) {
    const authors = remote.git("log", "--format=%an", `${base}..${head}`).split("\n").filter(Boolean);
    const status = remote.git("merge-base", base, head) === base ? "ahead" : "diverged";
    return {
      status,
      total_commits: authors.length,
      commits: authors.map((name) => ({ commit: { author: { name } } })),
    };
  },

  "pulls/get": (github, { params }) => pullJson(github, pullIn(github, params)),

  "pulls/list"(github, { query: { state = "open", base, head } }) {
    const tips = github.branchTips();
    return github.pulls
      .filter((pull) => [pull.state, "all"].includes(state) && (!base || pull.base === base))
      .filter((pull) => !head || head === `${(pull.fork ?? github.slug).split("/")[0]}:${pull.branch}`)
      .map((pull) => pullJson(github, pull, tips));
  },

  "pulls/create"(github, { body: { head, base, title, body, draft = false } }) {
    if (!github.mayCreatePulls)
      throw new Refusal(403, "GitHub Actions is not permitted to create or approve pull requests.");
    checkLength(body);
    if (!github.branchTips()[head]) throw new Refusal(422, "Validation Failed: head is invalid");
    if (github.pulls.some((pull) => pull.state === "open" && pull.branch === head && pull.base === base)) {
      throw new Refusal(422, `Validation Failed: A pull request already exists for ${head}.`);
    }
    return pullJson(github, github.openPull({ branch: head, base, title, body, draft, author: github.login }));
  },

  "pulls/list-files"(github, { params }) {
    const { base, branch } = pullIn(github, params);
    return github.remote
      .git("diff", "--name-status", `${base}...${branch}`)
      .split("\n")
      .map((line) => line.split("\t").slice(1).reverse())
      .map(([filename, previous_filename]) => ({ filename, previous_filename }));
  },

  /** A commit whose author is an App counts as made, and so signed, by GitHub, unless the test calls it forged. */
  "pulls/list-commits"(github, { params }) {
    const { base, branch, forged } = pullIn(github, params);
    const log = github.remote.git("log", "--reverse", "--format=%H%x01%P%x01%an%x01%B%x02", `${base}..${branch}`);
    return log
      .split("\x02")
      .filter(Boolean)
      .map((record) => {
        const [sha, parents, login, message] = record.trim().split("\x01");
        const verified = login.endsWith("[bot]") && !forged;
        return {
          sha,
          parents: parents.split(" ").map((parent) => ({ sha: parent })),
          author: { login },
          committer: { login: verified ? "web-flow" : login },
          commit: { message, verification: { verified } },
        };
      });
  },

  "pulls/list-reviews": (github, { params }) => pullIn(github, params).reviews,

  "pulls/create-review"(github, { params, body: { body, commit_id } }) {
    const { reviews } = pullIn(github, params);
    return reviews[reviews.push({ body, commit_id, state: "APPROVED" }) - 1];
  },

  "pulls/merge": (github, { params }) => ({ merged: true, sha: github.merge(pullIn(github, params)).mergeCommit }),

  "pulls/update"(github, { params, body }) {
    checkLength(body.body);
    return pullJson(github, Object.assign(pullIn(github, params), body));
  },
};
