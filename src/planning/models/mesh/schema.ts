import { z } from 'zod';
import { OWN_SITE, real, siteRef } from '../../plan/part-fields.js';
import { decibels, megabits, metres, money, wholeNumber } from '../../scenario/values.js';

export const meshSchema = z.strictObject({
  channels: wholeNumber(1, 64)
    .default(3)
    .describe('Number of access channels, which share the band equally.'),
  interferenceRangeM: metres
    .default(4000)
    .describe('Two nodes this near, in metres, need different channels.'),
  minSnrDb: decibels.default(3).describe('Least SNR of an access link, in dB.'),
  backboneMbps: megabits.default(100).describe('Capacity of a backbone link in each direction, in Mbit/s.'),
  backboneRangeM: metres.default(6000).describe('Longest backbone link, in metres.'),
  relayCost: money.default(1).describe('Price of one relay, without its site.'),
});

const traffic = {
  downlinkMbps: real('Toward the subscribers, in Mbit/s.'),
  uplinkMbps: real('Toward the base, in Mbit/s.'),
};

const node = z
  .object({
    ...OWN_SITE,
    channel: z.int().describe('From 1.'),
    airtime: real('The share of its time in use, 0 to 1.'),
  })
  .meta({ title: 'MeshNode', description: 'The base or an open relay.' });

const access = z
  .object({
    ...OWN_SITE,
    nodeId: siteRef('The base or relay that carries this part.'),
    ...traffic,
    airtime: real("The share of that node's time."),
  })
  .meta({ title: 'MeshAccess', description: "The part of a subscriber's traffic that one node carries." });

const flow = z
  .object({ fromId: siteRef('The node that sends.'), toId: siteRef('The node that receives.'), ...traffic })
  .meta({ title: 'MeshFlow', description: 'The traffic on one direction of a backbone link.' });

export const meshPlanSchema = z
  .object({
    nodes: z.array(node).describe('The base and the open relays.'),
    access: z.array(access).describe('How subscribers are served.'),
    backbone: z.array(flow).describe('The backbone links in use.'),
  })
  .meta({ title: 'MeshPlan', description: 'The channels and flows of a MESH plan.' });

export type MeshPlan = z.output<typeof meshPlanSchema>;
