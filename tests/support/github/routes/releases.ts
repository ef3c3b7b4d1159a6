import { found, Refusal } from "../refusal.ts";

function save(github, release, { make_latest = "true", ...fields }) {
  if (fields.body?.length > 125_000) throw new Refusal(422, "Validation Failed: body is too long");
  Object.assign(release, fields);
  if (make_latest === "true" && !release.prerelease && !release.draft) github.latestRelease = release.tag_name;
  return release;
}

export default {
  "repos/list-releases": (github, { grant }) =>
    github.releases.filter(({ draft }) => !draft || grant.may("contents", "write")),

  "repos/get-release-by-tag": (github, { params }) =>
    found(github.releases.find(({ tag_name, draft }) => tag_name === params.tag && !draft)),

  "repos/get-latest-release": (github) =>
    found(github.releases.find(({ tag_name, draft }) => tag_name === github.latestRelease && !draft)),

  "repos/create-release"(github, { body }) {
    if (github.releases.some(({ tag_name }) => tag_name === body.tag_name))
      throw new Refusal(422, "Validation Failed: already_exists");
    // GitHub would tag the default branch, which is never what Slipway means.
    github.remote.sha(`refs/tags/${body.tag_name}`);
    const html_url = `${github.cloneUrl}/releases/tag/${body.tag_name}`;
    github.releases.push(
      save(github, { id: github.releases.length + 1, html_url, upload_url: `${html_url}/assets` }, body),
    );
    return github.releases.at(-1);
  },

  "repos/generate-release-notes": (_, { body }) => ({
    name: body.tag_name,
    body: `## What's Changed\n\nSince ${body.previous_tag_name}`,
  }),

  "repos/update-release": (github, { params, body }) =>
    save(github, found(github.releases.find(({ id }) => id === Number(params.release_id))), body),
};
