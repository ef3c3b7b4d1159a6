// https://distribution.github.io/distribution/spec/auth/token/ and …/auth/oauth/
import { Failure } from "../../core/messages/errors.ts";
import { type RequestOptions, requestJson } from "../../core/system/http.ts";
import type { Credential } from "./credentials.ts";

const parentOf = (hostname: string) => hostname.slice(hostname.indexOf(".") + 1);

/** Whether the credential for the registry may be sent to the address that it names for signing in. */
export function isOwnRealm(realm: URL, registry: URL): boolean {
  if (realm.origin === registry.origin) return true;
  // A GitLab of one's own serves its registry on another port, or under a name beside its own.
  const isGitLab = realm.pathname.endsWith("/jwt/auth");
  if (isGitLab && realm.hostname === registry.hostname && realm.protocol === registry.protocol) return true;
  if (realm.protocol !== "https:") return false;
  const domain = parentOf(registry.hostname);
  return (
    `.${registry.hostname}`.endsWith(`.${realm.hostname}`) ||
    (isGitLab && domain.includes(".") && parentOf(realm.hostname) === domain) ||
    (registry.hostname === "registry-1.docker.io" && realm.hostname === "auth.docker.io")
  );
}

function tokenRequest(realm: URL, wanted: Record<string, string>, credential?: Credential): [string, RequestOptions] {
  if (typeof credential === "object") {
    const grant = { grant_type: "refresh_token", refresh_token: credential.identityToken, client_id: "slipway" };
    return [realm.href, { method: "POST", body: new URLSearchParams({ ...wanted, ...grant }) }];
  }
  const url = new URL(realm);
  for (const [name, value] of Object.entries(wanted)) url.searchParams.set(name, value);
  return [url.href, { headers: credential ? { authorization: `Basic ${credential}` } : {} }];
}

/** The Authorization header that a registry's WWW-Authenticate asks for. */
export async function answerChallenge(
  challenge: string,
  { host, origin, scope }: { host: string; origin: string; scope: string },
  credential: Credential | undefined,
): Promise<string | undefined> {
  if (!/^bearer/i.test(challenge)) return typeof credential === "string" ? `Basic ${credential}` : undefined;
  const parameter = (name: string) => new RegExp(`${name}="([^"]*)"`).exec(challenge)?.[1] ?? "";
  const realm = URL.parse(parameter("realm"));
  if (!realm || (credential && !isOwnRealm(realm, new URL(origin))))
    throw new Failure(`${host} asks for the token to be sent to ${parameter("realm")}, which is another host.`);
  const reply = await requestJson<{ token?: string; access_token?: string }>(
    `sign in to ${host}`,
    ...tokenRequest(realm, { service: parameter("service"), scope }, credential),
  );
  return `Bearer ${reply.token ?? reply.access_token}`;
}
