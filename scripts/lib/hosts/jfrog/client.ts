import { UsageError } from "../../core/messages/errors.ts";
import { type RequestOptions, request } from "../../core/system/http.ts";
import { jfrogSignIn } from "./sign-in.ts";

export interface JfrogOptions {
  jfUrl: string;
  jfProject: string;
  jfToken?: string;
  oidcProviderName?: string;
  oidcAudience?: string;
}

export async function connectJfrog({
  jfUrl,
  jfProject: project,
  jfToken,
  oidcProviderName: provider,
  oidcAudience: audience,
}: JfrogOptions) {
  if (!jfToken && !provider) throw new UsageError("Pass oidc-provider-name, or an access token in SLIPWAY_JF_TOKEN.");
  const origin = jfUrl.replace(/(\/artifactory)?\/*$/, "");
  const signIn = async () =>
    jfToken ?? (await jfrogSignIn(origin, { provider: provider as string, audience, project })).password;
  let token = await signIn();
  const send = (path: string, options?: RequestOptions) =>
    request(`${origin}/${path}`, { ...options, headers: { ...options?.headers, authorization: `Bearer ${token}` } });
  return {
    project,
    async request(path: string, options?: RequestOptions): Promise<Response> {
      const response = await send(path, options);
      if (response.status !== 401 || jfToken) return response;
      // An OIDC token can be shorter-lived than one upload.
      token = await signIn();
      return send(path, options);
    },
  };
}

export type Jfrog = Awaited<ReturnType<typeof connectJfrog>>;
