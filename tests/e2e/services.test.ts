// Real servers in real containers. No image can be pulled here, so each image is a script that starts this machine's server.
import { beforeAll, expect, test } from "bun:test";
import { Repo } from "../support/repo.ts";
import { slipway } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";
import { freePort } from "./support/daemon.ts";
import { BUSYBOX, FROM_BUSYBOX, useEngine } from "./support/engine.ts";
import { SERVERS } from "./support/tools.ts";

const engine = useEngine();

/** Each takes a while before it listens, as the official images do. */
const STARTS = {
  postgres: `echo "$POSTGRES_PASSWORD" > /tmp/password
initdb -D /tmp/data -U postgres -A password --pwfile /tmp/password
echo host all all all password >> /tmp/data/pg_hba.conf
exec postgres -D /tmp/data -h 0.0.0.0 -k /tmp`,
  mysql: `mysqld --no-defaults --initialize-insecure --datadir=/tmp/data
echo "CREATE USER root@'%' IDENTIFIED BY '$MYSQL_ROOT_PASSWORD'; GRANT ALL ON *.* TO root@'%'; CREATE DATABASE $MYSQL_DATABASE;" > /tmp/init.sql
exec mysqld --no-defaults --datadir=/tmp/data --init-file=/tmp/init.sql --socket=/tmp/socket --skip-name-resolve`,
  redis: "busybox sleep 2; exec redis-server --protected-mode no",
  broken: "echo no licence; exit 3",
};

beforeAll(async () => {
  for (const [name, start] of Object.entries(STARTS)) {
    const Dockerfile = `${FROM_BUSYBOX}RUN ["/bin/busybox", "ln", "-s", "busybox", "/bin/sh"]
RUN busybox mkdir -m 777 /tmp && echo server:x:999:999::/tmp:/bin/sh > /etc/passwd
COPY start /
USER 999
WORKDIR /tmp
ENV PATH=/bin:${SERVERS}/bin
CMD ["sh", "/start"]`;
    await engine.docker("buildx", "build", "--load", `--tag=${name}`, folderWith({ ...BUSYBOX, Dockerfile, start }));
  }
});

const volumes = [`${SERVERS}:${SERVERS}:ro`, "/lib:/lib:ro", "/lib64:/lib64:ro"];
const leftOver = async () =>
  (await engine.docker("ps", "--all", "--quiet")) +
  (await engine.docker("network", "ls", "--quiet", "--filter=name=slipway"));

function ci(services, command, options) {
  const words = ["ci", "--language=other", `--services=${JSON.stringify(services)}`, `--test-command=${command}`];
  return slipway(Repo.create({ README: "" }), words, { env: { ...engine.env, SLIPWAY_RETRY_MS: "500" }, ...options });
}

test("PostgreSQL, MySQL and Redis answer the first query of the tests, and are removed", async () => {
  const services = Object.fromEntries(["postgres", "mysql", "redis"].map((image) => [image, { image, volumes }]));
  const queries = [
    `${SERVERS}/bin/psql postgres://postgres:postgres@127.0.0.1 -Atc 'select 6 * 7'`,
    `${SERVERS}/bin/mysql --no-defaults -h127.0.0.1 -uroot -pmysql test -Ne 'select 6 * 8'`,
    `${SERVERS}/bin/redis-cli incrby a 54`,
  ];
  const { code, stderr } = await ci(services, queries.join("\n"));
  expect([code, stderr, await leftOver()]).toEqual([0, expect.stringMatching(/^42$.*^48$.*^54$/ms), ""]);
});

test("a health check is waited for, and failing tests leave nothing behind", async () => {
  const port = freePort();
  const options = '--health-cmd "redis-cli set checked yes" --health-interval 1s --health-retries 20';
  const cache = { image: "redis", volumes, ports: [`${port}:6379`], options };
  const { outputs, stderr } = await ci({ cache }, `${SERVERS}/bin/redis-cli -p ${port} get checked; false`);
  expect([outputs.failed, stderr, await leftOver()]).toEqual(['["test"]', expect.stringMatching(/^yes$/m), ""]);
});

test("a service that ends is named with its log, and no test runs", async () => {
  const { outputs, stderr } = await ci({ db: { image: "broken", ports: [freePort()] } }, "true");
  expect([outputs.failed, stderr, await leftOver()]).toEqual([
    '["services"]',
    expect.stringMatching(/no licence.*db ended with 3/s),
    "",
  ]);
});

test("a cancelled run removes its services", async () => {
  const { code } = await ci({ redis: { image: "redis", volumes } }, "kill -TERM $PPID; sleep 60");
  expect([code, await leftOver()]).toEqual([143, ""]);
});
