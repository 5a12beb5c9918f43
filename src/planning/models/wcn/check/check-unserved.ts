import type { Audit } from '../../../checking/audit.js';
import type { UnservedDemand } from '../../../plan/radio-plan.js';
import type { Site } from '../../../scenario/features.js';
import { trafficMbps, type RadioDecisions, type RadioFacts, type Reception } from './check-service.js';
import type { RadioClaims } from './radio-claims.js';

/** A demand within this share of a limit may be given the cause on either side of it. */
const CAUSE_ROUNDING = 1e-6;

type Cause = UnservedDemand['cause'];

function radioCause(audit: Audit, demandMbps: number, { snr, sinr, bandwidthMHz }: Reception): Cause {
  const { linkModel } = audit.scenario;
  if (snr === 0) return 'NO_SIGNAL';
  if (demandMbps > bandwidthMHz * linkModel.efficiency(snr)) return 'WEAK_SIGNAL';
  return demandMbps > bandwidthMHz * linkModel.efficiency(sinr) ? 'INTERFERENCE' : 'NO_CAPACITY';
}

/** The causes that may be given for leaving a demand out. */
function causesOf(audit: Audit, demandMbps: number, reception: Reception): Cause[] {
  const { model, parameters } = audit.scenario;
  if (model === 'PON_WCN' && demandMbps > parameters.pon.portCapacityMbps)
    return reception.snr === 0 ? ['PORT_CAPACITY', 'NO_SIGNAL'] : ['PORT_CAPACITY'];
  return [1 - CAUSE_ROUNDING, 1 + CAUSE_ROUNDING].map((share) =>
    radioCause(audit, share * demandMbps, reception),
  );
}

const demandName = ({ siteId }: { siteId: string }): string => `the unserved demand "${siteId}"`;

/** The list has exactly the demands that have no server, each with its true cause. */
export function checkUnserved(
  audit: Audit,
  claims: RadioClaims['unserved'],
  demands: RadioDecisions['demands'],
  facts: RadioFacts,
): void {
  const verifyCause = (site: Site, claim: NonNullable<typeof claims>[number]): void => {
    const causes = causesOf(audit, trafficMbps(audit, [site]), facts.receptionOf(site));
    const cause = causes.find((one) => one === claim.cause) ?? causes[0];
    audit.verifyFields(demandName(claim), claim, { cause }, site.id);
  };
  const leftOut = [...demands].filter(([site, { servedBy }]) => site.demandMbps && servedBy.length === 0);
  audit.verifyList(
    'radio.unserved',
    claims,
    demandName,
    leftOut.map(([site, entry]) => ({
      name: demandName(entry),
      figures: { demandMbps: trafficMbps(audit, [site]) },
      featureId: site.id,
      verifyRest: (claim) => verifyCause(site, claim),
    })),
  );
}
