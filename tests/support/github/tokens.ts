/** A maintainer's personal token, which may do anything. No job has it unless a test passes it as a secret. */
export const TOKEN = "test-token-of-the-local-server";

const level = (access) => ["read", "write"].indexOf(access) + 1;

/** A token that spells out what it is, so that the stand-in for an action can make one too. */
export const tokenFor = (kind, permissions) =>
  [kind, ...Object.entries(permissions).map(([scope, access]) => `${scope}.${access}`)].join("~");

export const allows = (permissions, scope, access) => level(permissions[scope]) >= level(access);

/** What a token may do; `undefined` for one that GitHub does not know. */
export function grantOf(token = "") {
  if (token === TOKEN) return { kind: "personal", may: () => true };
  const [kind, ...scopes] = token.split("~");
  if (kind !== "workflow" && kind !== "app") return undefined;
  const permissions = { metadata: "read", ...Object.fromEntries(scopes.map((each) => each.split("."))) };
  return { kind, may: (scope, access) => allows(permissions, scope, access) };
}
