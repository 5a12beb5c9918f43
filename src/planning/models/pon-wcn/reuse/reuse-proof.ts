import type { Deadline } from '../../../search/deadline.js';
import { ServiceOptions } from '../../reuse/bounds/service-options.js';
import { withoutTraffic } from '../../reuse/bounds/station-bound.js';
import type { Assignment } from '../../reuse/exact/exact-loads.js';
import type { SolveRun } from '../../solve-run.js';
import { StreetProof } from '../bounds/street-proof.js';
import type { AreaTask } from '../bounds/streets/bound-task.js';
import type { ReuseWiring } from './reuse-wiring.js';

/** The bound on streets, with each service at its load under no interference. */
export function startReuseProof(
  run: SolveRun,
  joint: ReuseWiring,
  leastCount: number,
  known: Assignment | undefined,
  deadline: Deadline,
): StreetProof | null {
  if (!known) return null;
  const { radio } = joint;
  const { demands, stationOf, maxLoad, spareMbps } = radio;
  const area = (): AreaTask => {
    const { byDemand } = new ServiceOptions(radio);
    const [options, demandMbps] = [
      demands.map((one) => byDemand[one]),
      demands.map((one) => radio.demandMbps[one]),
    ];
    const sites = withoutTraffic(radio);
    // Pilots that leave far stations out would make the bound too high, so coverage is then left out.
    const noPoints = { pilot: sites.snr, pointCount: 0, pointsNeeded: 0 };
    return {
      radio: radio.arePilotsWhole ? sites : { ...sites, ...noPoints },
      reuse: { options, stationOf, maxLoad, demandMbps, spareMbps },
      leastCount,
      open: known.open,
    };
  };
  return StreetProof.start(run, joint.wiring.problem, joint.nodeOf, () => [area()], deadline);
}
