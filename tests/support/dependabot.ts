export const BOT = "dependabot[bot]";
export const entry = (name, type, group) =>
  `- dependency-name: "${name}"\n${type ? `  update-type: version-update:semver-${type}\n` : ""}${group ? `  dependency-group: ${group}\n` : ""}`;

/** Opens a pull request as Dependabot does, with these entries in its commit's list of updates. */
export function bump(hub, entries, fields) {
  const pull = hub.openPull({ author: BOT, ...fields });
  const message = `Bump left-pad from 1.2.3 to 2.0.0\n\n---\nupdated-dependencies:\n${entries.join("")}...`;
  const repo = hub.remote.clone().branch(pull.branch);
  repo.git("commit", "--allow-empty", "-m", message, "--author", `${BOT} <bot@example.com>`);
  repo.git("push", "origin", pull.branch);
  return pull;
}
