import { found, Refusal } from "../refusal.ts";

const versionsIn = (github, params) => found(github.packages[params.package_name]);
const versionIn = (github, params) =>
  found(versionsIn(github, params).find(({ id }) => id === Number(params.package_version_id)));

const json = ({ id, digest, tags, date }) => ({
  id,
  name: digest,
  created_at: date,
  updated_at: date,
  metadata: { package_type: "container", container: { tags } },
});

const list = (github, { params }) => versionsIn(github, params).map(json);
const get = (github, { params }) => json(versionIn(github, params));

function remove(github, { params }) {
  const version = versionIn(github, params);
  if (version.popular)
    throw new Refusal(400, "Publicly visible package versions with more than 5000 downloads cannot be deleted.");
  github.packages[params.package_name] = versionsIn(github, params).filter((other) => other !== version);
}

/** ghcr.io's side: the token exchange, and the manifests of the versions. */
export function serveRegistry(github, request, grant) {
  const { pathname } = new URL(request.url);
  const authorization = request.headers.get("authorization");
  if (pathname === "/v2/token" && grant?.may("packages", "read")) return Response.json({ token: "pull" });
  if (authorization !== "Bearer pull") {
    return new Response("", {
      status: 401,
      headers: { "www-authenticate": `Bearer realm="${github.url}/v2/token",service="ghcr.io"` },
    });
  }
  const [, name, digest] = /^\/v2\/acme\/(.+)\/manifests\/(.+)$/.exec(pathname);
  const manifest = github.packages[name]?.find((version) => version.digest === digest)?.manifest;
  return Response.json(manifest ?? {}, { status: manifest ? 200 : 404 });
}

export default {
  "users/get-by-username": (github, { params }) => ({ login: params.username, type: github.ownerType }),
  "packages/get-all-package-versions-for-package-owned-by-org": list,
  "packages/get-all-package-versions-for-package-owned-by-user": list,
  "packages/get-package-version-for-organization": get,
  "packages/get-package-version-for-user": get,
  "packages/delete-package-version-for-org": remove,
  "packages/delete-package-version-for-user": remove,
};
