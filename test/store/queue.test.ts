import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { pino } from 'pino';
import { JobQueue, QUEUE_NAME } from '../../src/jobs/job-queue.js';
import { recoverJobs, requeue } from '../../src/jobs/recovery.js';
import { range } from '../../src/planning/collections.js';
import { openDatabase } from '../../src/store/database/open.js';
import { newDatabase } from '../support/database.js';

const JOB = { kind: 'IMPORT', request: {} };
let database, queue;
const next = async () => (await queue.boss.fetch(QUEUE_NAME))[0].data.jobId;
const start = async (id) =>
  (
    await database.runSql(
      "UPDATE job SET status = 'RUNNING', attempt = attempt + 1, started_at = now() WHERE id = $1 RETURNING id, attempt, status",
      [id],
    )
  ).rows[0];

beforeAll(async () => {
  database = await openDatabase(await newDatabase());
  queue = await JobQueue.open(database, pino({ level: 'silent' }), 500);
});
afterAll(async () => {
  await queue.close();
  await database.close();
});

test('a sweep lets single jobs pass, and still ends while they keep coming', async () => {
  const sweep = await queue.add([JOB, JOB, JOB], async (_, jobs) => jobs.map(({ id }) => id));
  const order = [];
  for (let turn = 0; turn < 12; turn++) {
    await queue.addOne(JOB);
    order.push(sweep.indexOf(await next()));
  }
  expect(order.slice(0, 2)).toEqual([0, -1]);
  expect(order.filter((point) => point >= 0)).toEqual([0, 1, 2]);
  await database.prisma.job.deleteMany();
});

test("the database's times and Prisma's agree in a zone other than UTC", async () => {
  expect(new Date().getTimezoneOffset()).not.toBe(0);
  const { id } = await queue.addOne(JOB);
  await start(id);
  const { createdAt, startedAt } = await database.prisma.job.delete({ where: { id } });
  for (const time of [createdAt, startedAt]) expect(Math.abs(time - Date.now())).toBeLessThan(600_000);
});

test('only a lost worker uses up an attempt, and not one that hands its job back', async () => {
  const { id } = await queue.addOne(JOB);
  for (let turn = 0; turn < 5; turn++) {
    const job = await start(id);
    await database.transaction((queries) => requeue(queries, queue, job));
  }
  const statuses = [];
  for (const turn of range(4)) {
    await start(id);
    await recoverJobs(database, queue, -1);
    statuses[turn] = (await database.prisma.job.findUnique({ where: { id } })).status;
  }
  expect(statuses).toEqual(['QUEUED', 'QUEUED', 'QUEUED', 'FAILED']);
});
