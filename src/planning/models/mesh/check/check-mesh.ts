import { z } from 'zod';
import { Audit, readPlan, siteEntrySchema } from '../../../checking/audit.js';
import { reported } from '../../../checking/verifier.js';
import { groupBy, sumOf } from '../../../collections.js';
import type { CheckReport } from '../../../plan/check-report.js';
import type { LinkModel } from '../../../radio/link-model.js';
import type { Site } from '../../../scenario/features.js';
import type { Instance } from '../../../instance.js';

const traffic = { downlinkMbps: z.number().min(0), uplinkMbps: z.number().min(0) };
const planSchema = z.object({
  mesh: z.object({
    nodes: z.array(siteEntrySchema.extend({ channel: z.int(), airtime: reported })),
    access: z.array(siteEntrySchema.extend({ nodeId: z.string(), ...traffic })),
    backbone: z.array(z.object({ fromId: z.string(), toId: z.string(), ...traffic })),
  }),
});
type Part = z.output<typeof planSchema>['mesh'];

function checkChannels(audit: Audit, links: LinkModel, nodes: readonly Site[], part: Part): void {
  const { channels, interferenceRangeM } = audit.scenario.parameters.mesh;
  const channelOf = new Map(part.nodes.map(({ siteId, channel }) => [siteId, channel]));
  nodes.forEach((site, index) => {
    const channel = channelOf.get(site.id) ?? 0;
    if (channel < 1 || channel > channels)
      audit.fail('CHANNEL', `"${site.id}" needs a channel from 1 to ${channels}.`, site.id);
    const rival = nodes
      .slice(0, index)
      .find(
        (other) => channelOf.get(other.id) === channel && links.distanceM(site, other) <= interferenceRangeM,
      );
    if (rival)
      audit.fail(
        'INTERFERENCE',
        `"${site.id}" and "${rival.id}" share a channel within interferenceRangeM.`,
        site.id,
      );
  });
}

/** The share of a node's time that one entry takes. */
function airtimeOf(audit: Audit, node: Site, powerDbm: number, entry: Part['access'][number]): number {
  const { linkModel: links, parameters } = audit.scenario;
  const { radio, mesh } = parameters;
  const site = audit.site(entry.siteId, 'DEMAND');
  if (!site || site === node) return 0;
  const snr = links.snr(node, site, powerDbm);
  if (10 * Math.log10(snr) < mesh.minSnrDb - 1e-9)
    audit.fail('NO_ACCESS_LINK', `"${site.id}" hears "${node.id}" below minSnrDb.`, site.id);
  return (
    (entry.downlinkMbps + entry.uplinkMbps) / ((radio.bandwidthMHz * links.efficiency(snr)) / mesh.channels)
  );
}

function checkAccess(audit: Audit, nodes: readonly Site[], part: Part): void {
  const { radio, growthRatio } = audit.scenario.parameters;
  const byNode = groupBy(part.access, ({ nodeId }) => nodeId);
  for (const node of nodes) {
    const powerDbm = node === nodes[0] ? radio.stationPowerDbm : radio.relayPowerDbm;
    const airtime = sumOf(byNode.get(node.id) ?? [], (entry) => {
      const own = airtimeOf(audit, node, powerDbm, entry);
      audit.verifyFields(`"${entry.siteId}" at "${node.id}"`, entry, { airtime: own }, entry.siteId);
      return own;
    });
    audit.growthLimits.add('AIRTIME', 1 / airtime);
    audit.atMost('AIRTIME', `The airtime of "${node.id}"`, airtime, 1, node.id);
    audit.verify(
      `The airtime of "${node.id}"`,
      part.nodes.find(({ siteId }) => siteId === node.id)?.airtime,
      airtime,
      node.id,
    );
  }
  const bySubscriber = groupBy(part.access, ({ siteId }) => siteId);
  for (const site of audit.sitesOf('DEMAND')) {
    const own = bySubscriber.get(site.id) ?? [];
    audit.needsRate(
      site,
      sumOf(own, (entry) => entry.downlinkMbps),
      (site.demandMbps ?? 0) * growthRatio,
    );
    audit.needsRate(
      site,
      sumOf(own, (entry) => entry.uplinkMbps),
      (site.uplinkMbps ?? 0) * growthRatio,
    );
  }
}

function checkBackbone(audit: Audit, links: LinkModel, nodes: readonly Site[], part: Part): void {
  const { backboneMbps, backboneRangeM } = audit.scenario.parameters.mesh;
  for (const flows of groupBy(part.backbone, ({ fromId, toId }) => JSON.stringify([fromId, toId])).values()) {
    const [from, to] = [flows[0].fromId, flows[0].toId].map((id) => nodes.find((node) => node.id === id));
    if (!from || !to) continue;
    const name = `backbone link from "${from.id}" to "${to.id}"`;
    if (!links.haveLineOfSight(from, to))
      audit.fail('NO_BACKBONE_LINK', `The ${name} has no line of sight.`, from.id);
    audit.atMost(
      'NO_BACKBONE_LINK',
      `The ${name}, in metres,`,
      links.distanceM(from, to),
      backboneRangeM,
      from.id,
    );
    const trafficMbps = sumOf(flows, (flow) => flow.downlinkMbps + flow.uplinkMbps);
    audit.atMost('BACKBONE_CAPACITY', `The traffic on the ${name}`, trafficMbps, backboneMbps, from.id);
    if (trafficMbps > 0) audit.growthLimits.add('BACKBONE', backboneMbps / trafficMbps);
  }
  for (const { id } of nodes.slice(1)) {
    for (const [direction, inward] of [
      ['downlinkMbps', 1],
      ['uplinkMbps', -1],
    ] as const) {
      const netMbps =
        inward *
        sumOf(
          part.backbone,
          (flow) => flow[direction] * (Number(flow.toId === id) - Number(flow.fromId === id)),
        );
      const servedMbps = sumOf(part.access, (entry) => (entry.nodeId === id ? entry[direction] : 0));
      if (Math.abs(netMbps - servedMbps) > 1e-6 * Math.max(1, servedMbps)) {
        audit.fail(
          'FLOW_NOT_CONSERVED',
          `"${id}" serves ${servedMbps} of ${direction}, but its backbone links carry ${netMbps}.`,
          id,
        );
      }
    }
  }
}

export function checkMesh(scenario: Instance, plan: unknown): CheckReport {
  const [audit, links] = [new Audit(scenario), scenario.linkModel];
  const part = readPlan(planSchema, plan).mesh;
  const [base] = audit.sitesOf('BASE');
  const built = audit.relays(
    plan,
    scenario.parameters.mesh.relayCost,
    audit.sitesOf('RELAY').filter((site) => site !== base),
  );
  const nodes = [...new Set([base, ...built])];
  for (const id of new Set([
    ...part.access.map(({ nodeId }) => nodeId),
    ...part.backbone.flatMap(({ fromId, toId }) => [fromId, toId]),
  ])) {
    if (!nodes.some((node) => node.id === id))
      audit.fail('RELAY_NOT_BUILT', `"${id}" carries traffic but is not built.`, id);
  }
  const nodeName = ({ siteId }: { siteId: string }): string => `the node "${siteId}"`;
  const due = nodes.map(({ id }) => ({ name: nodeName({ siteId: id }), figures: {}, featureId: id }));
  audit.verifyList('mesh.nodes', part.nodes, nodeName, due);
  checkChannels(audit, links, nodes, part);
  checkAccess(audit, nodes, part);
  checkBackbone(audit, links, nodes, part);
  return audit.conclude(plan);
}
