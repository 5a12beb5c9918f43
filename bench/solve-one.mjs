// Runs one solve as the command does, in a process of its own, and prints what was measured.
import '../dist/cli/runtime-settings.js';
import { readFileSync, writeFileSync } from 'node:fs';
import { solveInThread } from '../dist/jobs/threads/solve-in-thread.js';
import { ThreadPool } from '../dist/jobs/threads/thread-pool.js';
import { checkPlan } from '../dist/planning/check.js';
import { parseScenario } from '../dist/planning/validate.js';

const [path, options, planPath] = process.argv.slice(2);
const file = parseScenario(JSON.parse(readFileSync(path, 'utf8')));
const pool = new ThreadPool({ threads: 1, memoryMb: 3072 });
const found = [];
const onProgress = ({ objective }) => {
  if (objective !== null && objective !== found.at(-1)?.objective)
    found.push({ objective, seconds: process.uptime() });
};
const plan = await solveInThread(pool, file, JSON.parse(options), { onProgress }).catch((error) => ({
  status: error.code,
  objective: null,
}));
const [seconds, peakMb] = [process.uptime(), process.resourceUsage().maxRSS / 1024];
await pool.close();
if (planPath) writeFileSync(planPath, JSON.stringify(plan));
const isRejected = plan.warnings?.some(({ code }) => code.endsWith('_REJECTED'));
const isValid = !isRejected && (plan.objective === null || checkPlan(file, plan).violations.length === 0);
const { status, objective, bound = null, boundAtCount = null, gap = null, stopReason } = plan;
console.log(
  JSON.stringify({
    status,
    objective,
    bound,
    boundAtCount,
    gap,
    stopReason,
    seconds,
    peakMb,
    found,
    isValid,
  }),
);
