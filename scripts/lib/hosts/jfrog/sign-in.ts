// https://jfrog.com/help/r/jfrog-rest-apis/oidc-token-exchange

import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { requestJson } from "../../core/system/http.ts";
import { identityToken } from "../github/oidc.ts";

interface OidcSettings {
  provider: string;
  audience?: string;
  project?: string;
}

/** Trades the job's identity for a short-lived JFrog token. */
export async function jfrogSignIn(
  origin: string,
  { provider, audience, project }: OidcSettings,
): Promise<{ username: string; password: string }> {
  const json = {
    grant_type: "urn:ietf:params:oauth:grant-type:token-exchange",
    subject_token_type: "urn:ietf:params:oauth:token-type:id_token",
    subject_token: await identityToken(audience),
    provider_name: provider,
    project_key: project,
  };
  const what = `sign in through the OIDC provider ${provider}`;
  const reply = await requestJson<{ access_token?: string; username?: string }>(
    what,
    `${origin}/access/api/v1/oidc/token`,
    { method: "POST", json },
  );
  if (!reply.access_token) throw new Failure(`Could not ${what}: JFrog gave no token.`);
  log.mask(reply.access_token);
  // Older servers name the user only in the token's subject, as `jfrt@…/users/<name>`.
  const claims = Buffer.from(reply.access_token.split(".")[1] ?? "", "base64url").toString();
  return {
    username: reply.username ?? /"sub":\s*"(?:[^"]*\/users\/)?([^"]*)"/.exec(claims)?.[1] ?? "",
    password: reply.access_token,
  };
}
