const { execFileSync } = require("node:child_process");
const { mkdirSync, readdirSync, rmSync } = require("node:fs");
const { join, resolve } = require("node:path");

exports.inputs = [
  "repository",
  "ref",
  "token",
  "path",
  "sparse-checkout",
  "sparse-checkout-cone-mode",
  "fetch-depth",
  "filter",
  "persist-credentials",
  "clean",
  "submodules",
  "lfs",
];

exports.run = (inputs) => {
  const { GITHUB_WORKSPACE, GITHUB_REPOSITORY, GITHUB_SERVER_URL, GITHUB_REF, STAND_IN_TOKEN } = process.env;
  const cwd = resolve(GITHUB_WORKSPACE, inputs.path || ".");
  mkdirSync(cwd, { recursive: true });
  for (const name of readdirSync(cwd)) rmSync(join(cwd, name), { recursive: true });
  const header = `AUTHORIZATION: basic ${btoa(`x-access-token:${inputs.token || STAND_IN_TOKEN}`)}`;
  const key = `http.${GITHUB_SERVER_URL}/.extraheader`;
  const git = (...args) => execFileSync("git", ["-c", `${key}=${header}`, ...args], { cwd, encoding: "utf8" }).trim();

  const repository = inputs.repository || GITHUB_REPOSITORY;
  const ref = inputs.ref || (repository === GITHUB_REPOSITORY ? GITHUB_REF : "HEAD");
  const sparse = inputs["sparse-checkout"];
  const filter = inputs.filter || (sparse && "blob:none");
  const fetch = (...args) => git("fetch", "-q", "--no-tags", ...(filter ? [`--filter=${filter}`] : []), ...args);
  git("init", "-q", "-b", "master");
  git("remote", "add", "origin", `${GITHUB_SERVER_URL}/${repository}`);
  const mode = inputs["sparse-checkout-cone-mode"] === "false" ? "--no-cone" : "--cone";
  if (sparse) git("sparse-checkout", "set", mode, ...sparse.trim().split("\n"));
  if (inputs["fetch-depth"] === "0") {
    fetch("origin", "+refs/heads/*:refs/remotes/origin/*", "+refs/tags/*:refs/tags/*");
    fetch("origin", ref);
  } else {
    fetch(`--depth=${inputs["fetch-depth"] || 1}`, "origin", ref);
  }
  if (inputs.lfs === "true") git("lfs", "install", "--local");
  git("checkout", "-q", "--detach", "FETCH_HEAD");
  if (/^(true|recursive)$/.test(inputs.submodules))
    git("submodule", "-q", "update", "--init", ...(inputs.submodules === "recursive" ? ["--recursive"] : []));
  if (inputs["persist-credentials"] !== "false") git("config", key, header);
  return { ref, commit: git("rev-parse", "HEAD") };
};
