import { groupBy, maxOf, sortedBy, sumOf } from '../../collections.js';
import type { PlanParts, PlanWarning } from '../../plan/plan.js';
import type {
  PlannedSection,
  PlannedStation,
  RadioPlan,
  ServedDemand,
  TestedPoint,
} from '../../plan/radio-plan.js';
import { fromDb, toDb } from '../../radio/link-model.js';
import type { Site } from '../../scenario/features.js';
import type { Instance } from '../../instance.js';
import type { Section } from '../../scenario/sections.js';
import { figure } from '../../wording.js';
import type { GrowthLimit } from '../model.js';
import type { Candidate } from '../solve-run.js';
import type { Placement } from './placement/place-stations.js';
import { COVERED } from '../stations/site-choice.js';
import { stationBill, stationCostAt } from '../stations/station-costs.js';
import { unservedInBand, unservedWarning } from './unserved.js';

export interface Service {
  station: Site;
  demand: Site;
  share: number;
}

/** One section's placement in terms of sites. */
export interface RadioLayout {
  stations: Site[];
  services: Service[];
}

export function layoutOf(sites: Section, { open, allocation }: Placement): RadioLayout {
  return {
    stations: sortedBy(open, Number).map((station) => sites.stations[station]),
    services: allocation.shares.map(({ station, demand, share }) => ({
      station: sites.stations[station],
      demand: sites.demands[demand],
      share,
    })),
  };
}

const snrDbOf = (snr: number): number | null => (snr > 0 ? toDb(snr) : null);

function servedDemand(
  scenario: Instance,
  site: Site,
  services: Service[],
): Omit<ServedDemand, 'section' | 'interferenceDb'> {
  const { radio, growthRatio } = scenario.parameters;
  const links = scenario.linkModel;
  const demandMbps = (site.demandMbps ?? 0) * growthRatio;
  const snr = sumOf(
    services,
    ({ station, share }) => share * links.snr(station, site, radio.stationPowerDbm),
  );
  const spectralEfficiency = links.efficiency(snr);
  return {
    siteId: site.id,
    demandMbps,
    bandwidthMHz: services.length > 0 ? demandMbps / spectralEfficiency : 0,
    servedBy: sortedBy(services, ({ share }) => -share).map(({ station, share }) => ({
      stationId: station.id,
      powerShare: share,
      powerDbm: (station.powerDbm ?? radio.stationPowerDbm) + toDb(share),
    })),
    snrDb: snrDbOf(snr),
    spectralEfficiency,
    rateMbps: services.length > 0 ? demandMbps : 0,
  };
}

function testedPoint(scenario: Instance, site: Site, stations: Site[]): [TestedPoint, Site?] {
  const { wcn } = scenario.parameters;
  const pilots = stations.map((station) => scenario.linkModel.pilotSnr(station, site, wcn.pilotPowerDbm));
  const strongest = Math.max(0, ...pilots);
  const snr = wcn.cooperation ? sumOf(pilots, Number) : strongest;
  const covered = snr >= COVERED * fromDb(wcn.coverageSnrDb);
  return [
    { siteId: site.id, snrDb: snrDbOf(snr), covered },
    covered ? stations[pilots.indexOf(strongest)] : undefined,
  ];
}

export function coverageOf(points: readonly TestedPoint[]): number {
  return points.length > 0 ? points.filter(({ covered }) => covered).length / points.length : 1;
}

function sectionsWarning(sections: readonly PlannedSection[], bandwidthMHz: number): PlanWarning[] {
  if (sections.length < 2) return [];
  const overfull = sections.filter((section) => section.bandwidthWithInterferenceMHz > bandwidthMHz).length;
  const message =
    `Each of the ${sections.length} sections has the whole band, and the plan ignores interference between them. ` +
    `On one frequency it would cost a demand up to ${maxOf(sections, (one) => one.worstInterferenceDb).toFixed(1)} dB, ` +
    `and ${overfull} of the sections would need more than ${figure(bandwidthMHz)} MHz.`;
  return [{ code: 'SECTIONS_REUSE_BAND', message }];
}

/** The plan's radio part and its bill, from a layout for each section. */
export function radioCandidate(
  scenario: Instance,
  sections: readonly Section[],
  layouts: readonly RadioLayout[],
): Candidate {
  const { radio } = scenario.parameters;
  const links = scenario.linkModel;
  const byStation = groupBy(
    layouts.flatMap(({ services }) => services),
    ({ station }) => station,
  );
  const built = layouts.flatMap(({ stations }, index) =>
    stations.map((site) => ({
      site,
      section: sections[index].name,
      powerShare: sumOf(byStation.get(site) ?? [], ({ share }) => share),
    })),
  );
  const pairs: [Site, Site][] = [];
  const parts = sections.map(({ name, ...sites }, index) => {
    const { stations, services } = layouts[index];
    const byDemand = groupBy(services, ({ demand }) => demand);
    const others = built.filter(({ section }) => section !== name);
    const demands = sites.demands.map((site): ServedDemand => {
      const interference = sumOf(
        others,
        (other) => other.powerShare * links.snr(other.site, site, radio.stationPowerDbm),
      );
      return {
        ...servedDemand(scenario, site, byDemand.get(site) ?? []),
        section: name,
        interferenceDb: toDb(1 + interference),
      };
    });
    for (const { station, demand } of services) pairs.push([station, demand]);
    const testPoints = sites.testPoints.map((site) => {
      const [point, server] = testedPoint(scenario, site, stations);
      if (server) pairs.push([server, site]);
      return name === null ? point : { ...point, section: name };
    });
    const summary: PlannedSection = {
      name: name ?? '',
      stationCount: stations.length,
      demandCount: demands.length,
      bandwidthUsedMHz: sumOf(demands, ({ bandwidthMHz }) => bandwidthMHz),
      bandwidthWithInterferenceMHz: sumOf(demands, ({ demandMbps, snrDb, interferenceDb }) =>
        snrDb === null ? 0 : demandMbps / links.efficiency(fromDb(snrDb - interferenceDb)),
      ),
      worstInterferenceDb: Math.max(
        0,
        maxOf(demands, ({ interferenceDb }) => interferenceDb),
      ),
      coverageRatio: coverageOf(testPoints),
    };
    const unserved = sites.demands
      .filter((site) => site.demandMbps && !byDemand.has(site))
      .map((site) => unservedInBand(scenario, site, stations, summary.bandwidthUsedMHz));
    return { demands, unserved, testPoints, summary };
  });
  const testPoints = parts.flatMap((part) => part.testPoints);
  const part: RadioPlan = {
    sections: sections[0].name === null ? [] : parts.map(({ summary }) => summary),
    stations: built.map(({ site, ...use }): PlannedStation => ({
      siteId: site.id,
      cost: stationCostAt(scenario, site),
      ...use,
    })),
    demands: parts.flatMap(({ demands }) => demands),
    unserved: parts.flatMap(({ unserved }) => unserved),
    testPoints,
    bandwidthUsedMHz: maxOf(parts, ({ summary }) => summary.bandwidthUsedMHz),
    coverageRatio: coverageOf(testPoints),
  };
  return {
    parts: { radio: part },
    bill: built.flatMap(({ site }) => stationBill(scenario, site)),
    warnings: [
      ...unservedWarning(part, scenario.sites),
      ...sectionsWarning(part.sections, radio.bandwidthMHz),
      ...links.validityWarnings(pairs),
    ],
  };
}

/** A plan's power shares need the least bandwidth, and that need is in proportion to the traffic. */
export function bandLimits({ parameters }: Instance, { radio }: PlanParts): GrowthLimit[] {
  const fullest = radio?.sections.find(({ bandwidthUsedMHz }) => bandwidthUsedMHz === radio.bandwidthUsedMHz);
  const event = `the demands fill the band${fullest ? ` in section "${fullest.name}"` : ''}`;
  return [
    { limit: 'BANDWIDTH', factor: parameters.radio.bandwidthMHz / (radio?.bandwidthUsedMHz ?? 0), event },
  ];
}
