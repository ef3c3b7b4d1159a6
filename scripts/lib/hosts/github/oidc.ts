// https://docs.github.com/en/actions/reference/security/oidc
import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { requestJson } from "../../core/system/http.ts";

export async function identityToken(audience: string | undefined): Promise<string> {
  const { ACTIONS_ID_TOKEN_REQUEST_URL: address, ACTIONS_ID_TOKEN_REQUEST_TOKEN: token } = process.env;
  if (!address || !token)
    throw new UsageError("Signing in by OIDC needs a GitHub job with the permission `id-token: write`.");
  const url = new URL(address);
  if (audience) url.searchParams.set("audience", audience);
  const { value } = await requestJson<{ value: string }>("get an identity token", url.href, {
    headers: { authorization: `Bearer ${token}` },
  });
  log.mask(value);
  return value;
}
