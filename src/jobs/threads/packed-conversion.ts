import type { Conversion } from '../../formats/import/convert.js';

const FEATURES_PER_TEXT = 5000;
const LISTS = ['sites', 'ducts', 'links', 'landmarks'] as const;

/** Receiving a million objects from a thread would hold up the server for seconds. Texts are parsed one at a time. */
export interface PackedConversion {
  rest: Conversion;
  texts: [(typeof LISTS)[number], string][];
}

export function packed(conversion: Conversion): PackedConversion {
  const scenario = { ...conversion.scenario };
  const lists = { ...conversion.scenario, landmarks: conversion.landmarks };
  const texts: PackedConversion['texts'] = [];
  for (const list of LISTS) {
    const features = lists[list] ?? [];
    for (let start = 0; start < features.length; start += FEATURES_PER_TEXT)
      texts.push([list, JSON.stringify(features.slice(start, start + FEATURES_PER_TEXT))]);
    if (list !== 'landmarks') scenario[list] &&= [];
  }
  return { rest: { ...conversion, scenario, landmarks: [] }, texts };
}

export async function unpacked({ rest, texts }: PackedConversion): Promise<Conversion> {
  for (const [list, text] of texts) {
    (list === 'landmarks' ? rest.landmarks : rest.scenario[list])?.push(...(JSON.parse(text) as never[]));
    await new Promise(setImmediate);
  }
  return rest;
}
