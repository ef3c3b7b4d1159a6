import { Failure } from "../../core/messages/errors.ts";
import type { GitHub } from "./client.ts";

export async function graphql<Data>(
  { api }: GitHub,
  query: string,
  variables: Record<string, unknown> = {},
): Promise<Data> {
  const address = process.env.GITHUB_GRAPHQL_URL;
  try {
    return await api.graphql<Data>(query, {
      ...variables,
      ...(address && { baseUrl: address.replace(/\/graphql\/?$/, "") }),
    });
  } catch (error) {
    const { errors } = error as { errors?: { message: string }[] };
    throw errors ? new Failure(`GitHub answered: ${errors.map(({ message }) => message).join(" ")}`) : error;
  }
}
