// Reads the division from the sites or from the plan. It shares no code with the solver that made it.
import type { Audit } from '../../../checking/audit.js';
import type { Site } from '../../../scenario/features.js';
import { mostSections } from '../../../scenario/sections.js';
import type { RadioDecisions } from './check-service.js';
import type { RadioClaims } from './radio-claims.js';

export interface Division {
  /** Null for the one band of an undivided area. Undefined for a site that is in no stated section. */
  sectionOf: (site: Site) => string | null | undefined;
  /** A planner's own sections each meet the ratios. An automatic division meets them as a whole. */
  isGiven: boolean;
}

function statedNames(audit: Audit, claims: RadioClaims): Map<string, string> {
  const names = new Map<string, string>();
  for (const { siteId, section } of [...claims.stations, ...claims.demands, ...(claims.testPoints ?? [])]) {
    if (typeof section !== 'string') continue;
    if ((names.get(siteId) ?? section) !== section)
      audit.fail('SECTIONS', `"${siteId}" is in two sections.`, siteId);
    names.set(siteId, section);
  }
  return names;
}

export function checkDivision(audit: Audit, claims: RadioClaims): Division {
  const { demands, testPoints, parameters } = audit.scenario;
  const names = statedNames(audit, claims);
  const sites = [...audit.sitesOf('STATION'), ...demands, ...testPoints];
  if (sites.some((site) => site.section !== undefined)) {
    for (const { id, section } of sites) {
      if (section === undefined) audit.fail('SECTIONS', `"${id}" has no section, and other sites have.`, id);
      else if ((names.get(id) ?? section) !== section)
        audit.fail('SECTIONS', `The plan moves "${id}" out of its section "${section}".`, id);
    }
    return { sectionOf: (site) => site.section, isGiven: true };
  }
  const count = new Set(names.values()).size;
  const placed = [...claims.stations, ...claims.demands];
  if (Math.max(count, claims.sections?.length ?? 0) < 2) {
    // A plan may give its one band a name, if it does so throughout.
    const [name = null] = placed.every(({ siteId }) => names.has(siteId)) ? names.values() : [];
    return { sectionOf: () => name, isGiven: false };
  }
  // The first release counted demands of zero too.
  const counted = claims.isOfFirstRelease ? demands.map((site) => ({ ...site, demandMbps: 1 })) : demands;
  const most = mostSections({ demands: counted, parameters });
  if (count > most)
    audit.fail(
      'SECTIONS',
      `The plan has ${count} sections that each use the whole band, and the scenario allows ${most}.`,
    );
  for (const { siteId } of placed) {
    if (!names.has(siteId))
      audit.fail('SECTIONS', `The plan is divided, and gives "${siteId}" no section.`, siteId);
  }
  return { sectionOf: ({ id }) => names.get(id), isGiven: false };
}

/** Each entry that states a section states its own. */
export function verifySectionNames(
  audit: Audit,
  { built, demands, points }: RadioDecisions,
  sectionOf: Division['sectionOf'],
): void {
  for (const [site, entry] of [...built, ...demands, ...points])
    audit.verifyFields(`"${site.id}"`, entry, { section: sectionOf(site) }, site.id);
}
