import { scaled, termsOf, type Term } from '../../../milp/linear-program.js';
import type { TreeProgram } from './tree-program.js';

/** The loss of the splitters on a station's path. */
function splitterLossTerms(tree: TreeProgram, station: number): Term[] {
  const { program } = tree;
  return [...tree.typeVariables].flatMap(([site, types]) => {
    const entering = tree.variablesOf((arc) => arc.node === site, tree.flows.get(station));
    if (entering.length === 0) return [];
    const passes = types.map(({ type, variable }): Term => {
      const through = program.continuous(0, 1);
      program.atMost(
        [
          [through, 1],
          [variable, -1],
        ],
        0,
      );
      return [through, type.lossDb];
    });
    program.equal([...termsOf(passes.map(([through]) => through)), ...termsOf(entering, -1)], 0);
    return passes;
  });
}

function addNearFar(
  tree: TreeProgram,
  pathsKm: ReadonlyMap<number, Term[]>,
  nearFarKm: number,
  longestKm: number,
): void {
  const { program, problem } = tree;
  const tops = problem.pon.nearFarScope === 'NETWORK' ? [null] : [...tree.typeVariables.keys()];
  for (const top of tops) {
    const shortest = program.continuous(0, longestKm);
    for (const [station, pathKm] of pathsKm) {
      const beyond: Term[] = [...pathKm, [shortest, -1]];
      // On a port, the rows are switched off for the stations that are elsewhere.
      const [onPort, slackKm] = top === null ? [[], 0] : [tree.onPort(station, top), longestKm];
      program.atLeast([...beyond, ...scaled(onPort, -slackKm)], -slackKm);
      program.atMost([...beyond, ...scaled(onPort, slackKm)], nearFarKm + slackKm);
    }
  }
}

/** Reach, loss budget, attenuators and near-far (thesis 5.29), given each station's path length in kilometres. */
export function addOpticalLimits(
  tree: TreeProgram,
  pathsKm: ReadonlyMap<number, Term[]>,
  longestKm: number,
): void {
  const { program } = tree;
  const { pon, prices } = tree.problem;
  for (const [station, pathKm] of pathsKm) {
    program.atMost(pathKm, pon.maxReachM / 1000);
    const lossDb = [...scaled(pathKm, pon.fiberLossDbPerKm), ...splitterLossTerms(tree, station)];
    program.atMost(lossDb, pon.lossBudgetDb - pon.fixedLossDb);
    const shortDb = pon.minLossDb - pon.fixedLossDb;
    if (prices.attenuator > 0 && shortDb > 0)
      program.atLeast([...lossDb, [program.binary(prices.attenuator), shortDb]], shortDb);
  }
  const reachKm = Math.min(longestKm, pon.maxReachM / 1000);
  if (pon.nearFarM !== null && pon.nearFarM / 1000 < reachKm)
    addNearFar(tree, pathsKm, pon.nearFarM / 1000, reachKm);
}
