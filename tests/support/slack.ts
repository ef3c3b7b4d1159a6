/** An incoming webhook that keeps what it is sent. */
export function slack(status = 200) {
  const messages = [];
  const server = Bun.serve({
    hostname: "127.0.0.1",
    port: 0,
    async fetch(request) {
      messages.push(await request.json());
      return new Response(status === 200 ? "ok" : "no_service", { status });
    },
  });
  const env = { SLIPWAY_WEBHOOK_URL: `${server.url}services/secret-path` };
  return { messages, env, [Symbol.dispose]: () => server.stop(true) };
}
