import { describe, expect, test } from '@jest/globals';
import { LinearProgram } from '../../src/planning/milp/linear-program.js';
import { loadEngine } from '../../src/planning/milp/load-engine.js';
import { Deadline } from '../../src/planning/search/deadline.js';
import { ENGINES } from '../support/scenarios.js';

describe.each(ENGINES)('%s', (name) => {
  const solve = async (program, seconds = 30) =>
    (await loadEngine(name)).solve(program, Deadline.after(seconds));

  test('solves a knapsack with a forced item and a repeated term', async () => {
    const program = new LinearProgram();
    const [a, b, c, forced] = [
      program.binary(-6),
      program.binary(-5),
      program.binary(-4),
      program.binary(1, true),
    ];
    program.atMost(
      [
        [a, 2],
        [a, 2],
        [b, 3],
        [c, 2],
        [forced, 1],
      ],
      6,
    );
    const { status, values, bound } = await solve(program);
    expect([status, [...values].map((value) => Math.abs(Math.round(value))), bound]).toEqual([
      'OPTIMAL',
      [0, 1, 1, 1],
      expect.closeTo(-8),
    ]);
  });

  test.each(['binary', 'continuous'])('proves a %s program infeasible', async (kind) => {
    const program = new LinearProgram();
    program.atLeast(
      [
        [program[kind](1), 1],
        [program.continuous(0, 1), -1],
      ],
      2,
    );
    program.atMost([[0, 1]], 1);
    expect(await solve(program)).toMatchObject({ status: 'INFEASIBLE', bound: Infinity });
  });

  test('claims nothing when it has no time', async () => {
    const program = new LinearProgram();
    program.atLeast([[program.binary(1), 1]], 1);
    expect(await solve(program, 0)).toEqual({ status: 'UNKNOWN', values: null, bound: -Infinity });
  });
});
