import { readdirSync } from "node:fs";
import { checkRequest, operationsFor, replyFor } from "./contract.ts";
import { checkPermission } from "./permissions.ts";
import { Refusal } from "./refusal.ts";

const files = readdirSync(`${import.meta.dir}/routes`);
const ROUTES = Object.assign({}, ...files.map((file) => require(`./routes/${file}`).default));

let operations;

function page(data, url) {
  const key = Array.isArray(data)
    ? undefined
    : data?.total_count !== undefined && Object.keys(data).find((k) => Array.isArray(data[k]));
  const items = key ? data[key] : data;
  if (!Array.isArray(items)) return { data };
  const size = Math.min(Number(url.searchParams.get("per_page") ?? 30), 100);
  const number = Number(url.searchParams.get("page") ?? 1);
  const slice = items.slice((number - 1) * size, number * size);
  const next = new URL(url);
  next.searchParams.set("page", String(number + 1));
  return {
    data: key ? { ...data, [key]: slice } : slice,
    headers: items.length > number * size ? { link: `<${next}>; rel="next"` } : {},
  };
}

export async function serveRest(github, request, grant) {
  const url = new URL(request.url);
  const path = url.pathname.replace("/api/v3", "");
  operations ??= operationsFor(Object.keys(ROUTES));
  const operation = operations.find(({ method, pattern }) => method === request.method && pattern.test(path));
  if (!operation) throw new Error(`The local server has no route for ${request.method} ${path}`);
  const groups = Object.entries(operation.pattern.exec(path).groups ?? {});
  const params = Object.fromEntries(groups.map(([name, value]) => [name, decodeURIComponent(value)]));
  const query = Object.fromEntries(url.searchParams);
  const body = JSON.parse((await request.text()) || "null");
  checkRequest(operation, query, body);

  return github.withFaults(operation.id, async () => {
    if (params.repo && `${params.owner}/${params.repo}` !== github.slug) throw new Refusal(404, "Not Found");
    checkPermission(github, grant, operation, params);
    const result = await ROUTES[operation.id](github, { params, query, body, grant });
    if (result instanceof Response) return result;
    const { data, headers } = request.method === "GET" ? page(result, url) : { data: result };
    const reply = replyFor(operation, data);
    return reply.body ? Response.json(reply.body, { status: reply.status, headers }) : new Response(null, reply);
  });
}
