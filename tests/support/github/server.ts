import { join } from "node:path";
import { Repo } from "../repo.ts";
import { scratch } from "../scratch.ts";
import { serveGit } from "./git-http.ts";
import { Refusal } from "./refusal.ts";
import { serveRest } from "./rest.ts";
import { serveRegistry } from "./routes/packages.ts";
import { servePages } from "./routes/pages.ts";
import { pullJson } from "./routes/pulls.ts";
import { grantOf, TOKEN, tokenFor } from "./tokens.ts";

function tokenIn(request) {
  // Two headers arrive joined by a comma, and are refused as on GitHub.
  const [, scheme, credential] =
    /^(basic|token|bearer) ([^\s,]+)$/i.exec(request.headers.get("authorization") ?? "") ?? [];
  return /basic/i.test(scheme)
    ? Buffer.from(credential, "base64")
        .toString()
        .replace(/^x-access-token:/, "")
    : credential;
}

/** GitHub on loopback: real git over HTTP, and a stateful API. Each token may do only what it was granted. */
export class GitHub {
  root = scratch();
  slug = "acme/widgets";
  login = "github-actions[bot]";
  remote = this.addRepository(this.slug);
  server = Bun.serve({ hostname: "127.0.0.1", port: 0, idleTimeout: 120, fetch: (request) => this.answer(request) });
  url = `http://127.0.0.1:${this.server.port}`;
  cloneUrl = `${this.url}/${this.slug}`;
  env = {
    GITHUB_SERVER_URL: this.url,
    GITHUB_API_URL: `${this.url}/api/v3`,
    GITHUB_GRAPHQL_URL: `${this.url}/api/graphql`,
    GITHUB_REPOSITORY: this.slug,
    GITHUB_TOKEN: TOKEN,
  };

  /** By slug; all others are private. */
  publicRepositories = new Set();
  /** The ref of each push event that would start workflows. */
  pushEvents = [];
  pulls = [];
  issues = [];
  labels = [];
  statuses = [];
  /** `{ ref, after, timestamp }`, oldest first. */
  pushes = [];
  /** By login; anyone else may only read. */
  permissions = {};
  settings = { allow_squash_merge: true, squash_merge_commit_title: "COMMIT_OR_PR_TITLE", allow_auto_merge: true };
  releases = [];
  comments = [];
  dispatches = [];
  /** Workflow runs, oldest first. */
  runs = [];
  ownerType = "Organization";
  /** Container versions, by package. */
  packages = {};
  /** `undefined` for a repository that has not turned Pages on. */
  pages = {
    html_url: `${this.url}/widgets/`,
    source: { branch: "gh-pages", path: "/" },
    build_type: "legacy",
    public: true,
  };
  /** A push starts none, and the site serves the last one that is built. */
  pagesBuilds = [];
  pagesBuildStatus = "built";
  mayCreatePulls = true;
  /** The id of every operation that was called, in order. */
  calls = [];
  #faults = [];
  #breaches = [];

  /** `env` with the token of a job that has these permissions, or of an App that has. */
  envWith(permissions, kind = "workflow") {
    return { ...this.env, GITHUB_TOKEN: tokenFor(kind, permissions) };
  }

  addRepository(slug, branch) {
    return Repo.bare(join(this.root, `${slug}.git`), branch);
  }

  branchTips() {
    const lines = this.remote.git("for-each-ref", "--format=%(refname:strip=2) %(objectname)", "refs/heads");
    return Object.fromEntries(lines.split("\n").map((line) => line.split(" ")));
  }

  openPull(fields) {
    const number = fields.number ?? this.pulls.length + 1;
    const defaults = {
      title: "A change",
      body: "",
      state: "open",
      draft: false,
      author: "contributor",
      labels: [],
      reviews: [],
      assignees: [],
      closes: [],
      base: "main",
    };
    this.pulls.push({ ...defaults, number, branch: `change-${number}`, ...fields });
    return this.pulls.at(-1);
  }

  /** Makes the test merge, as GitHub does after every push, and gives the event that a workflow would get. */
  pullEvent(pull, action = "synchronize", name = "pull_request") {
    const ref =
      name === "pull_request" && !pull.mergeCommit ? `refs/pull/${pull.number}/merge` : `refs/heads/${pull.base}`;
    if (ref.startsWith("refs/pull/") && pull.state === "open")
      this.remote.git("update-ref", ref, this.#mergeCommit(pull));
    const pull_request = { ...pullJson(this, pull), merged: Boolean(pull.mergeCommit) };
    // The API withholds these from most tokens, but the event has them.
    Object.assign(pull_request.base.repo, this.settings);
    return { name, ref, payload: { action, number: pull.number, pull_request, sender: { login: pull.author } } };
  }

  /** The event for a push that moved the branch from `before` to where it is. */
  pushEvent(branch, before) {
    const commits = this.remote
      .git("rev-list", "--reverse", `${before}..${branch}`)
      .split("\n")
      .map((id) => ({ id }));
    return { name: "push", ref: `refs/heads/${branch}`, payload: { before, after: this.remote.sha(branch), commits } };
  }

  #mergeCommit({ base, branch, number }) {
    const tree = this.remote.git("merge-tree", "--write-tree", base, branch);
    return this.remote.git("commit-tree", tree, "-p", base, "-p", branch, "-m", `Merge pull request #${number}`);
  }

  merge(pull) {
    Object.assign(pull, { state: "closed", head: this.remote.sha(pull.branch), mergeCommit: this.#mergeCommit(pull) });
    this.remote.git("update-ref", `refs/heads/${pull.base}`, pull.mergeCommit);
    return pull;
  }

  /**
   * Makes an operation fail: a REST operation's id, "graphql", "pages", "registry", "git-fetch", "git-push-access" or "git-push".
   * With `late`, it takes effect and only its answer is lost.
   * With `before`, nothing fails; that function runs first, as a rival would.
   */
  fail(operation, fault = {}) {
    this.#faults.push({ operation, status: 502, message: "Server Error", times: 1, ...fault });
  }

  async withFaults(operation, serve) {
    this.calls.push(operation);
    const fault = this.#faults.find((candidate) => candidate.operation === operation && candidate.times-- > 0);
    await fault?.before?.();
    if (!fault || fault.before) return serve();
    if (fault.late) await serve();
    return Response.json({ message: fault.message }, fault);
  }

  /** Runs once a request that may have written has taken effect, and before its answer leaves. */
  afterWrite;

  async answer(request) {
    const isWrite = request.method !== "GET" && !request.url.endsWith("git-upload-pack");
    const response = await this.#route(request);
    if (isWrite) await this.afterWrite?.();
    return response;
  }

  async #route(request) {
    const { pathname, search } = new URL(request.url);
    if (pathname.startsWith("/widgets/"))
      return this.withFaults("pages", () => servePages(this, pathname.slice("/widgets/".length)));
    const grant = grantOf(tokenIn(request));
    if (pathname.startsWith("/v2/")) return this.withFaults("registry", () => serveRegistry(this, request, grant));
    if (!grant) {
      return Response.json({ message: "Bad credentials" }, { status: 401, headers: { "www-authenticate": "Basic" } });
    }
    try {
      if (pathname === "/api/graphql")
        return await this.withFaults("graphql", () => require("./graphql.ts").serveGraphql(this, request, grant));
      if (pathname.startsWith("/api/")) return await serveRest(this, request, grant);
      const push = pathname.endsWith("git-receive-pack")
        ? "git-push"
        : search.includes("receive-pack") && "git-push-access";
      return await this.withFaults(push || "git-fetch", () => serveGit(this, request, grant));
    } catch (error) {
      if (!(error instanceof Refusal)) console.error(this.#breaches[this.#breaches.push(error) - 1].message);
      return Response.json({ message: error.message }, { status: error.status ?? 400, headers: error.headers });
    }
  }

  /** Fails the test if a request or a reply broke the contract, even where the script shrugged the error off. */
  [Symbol.dispose]() {
    this.server.stop(true);
    if (this.#breaches.length) throw this.#breaches[0];
  }
}
