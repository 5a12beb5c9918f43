// The field numbers are those of OpenStreetMap's fileformat.proto and osmformat.proto.
import { inflateSync } from 'node:zlib';
import { PbfReader } from 'pbf';
import type { Point } from '../../planning/geometry/crs.js';
import { InputError } from '../../planning/input-error.js';
import { assertWithin } from '../limits.js';
import { historyRefused, OsmData, type Tags } from '../osm/osm-data.js';
import { unreadable, type SourceFile } from '../source.js';

/** The format's own limit on a block. */
const MOST_BLOCK_BYTES = 32 * 2 ** 20;
const LENGTH_DELIMITED = 2;
const WAY_MEMBER = 1;
const FEATURES_READ = ['OsmSchema-V0.6', 'DenseNodes', 'LocationsOnWays'];

/** A message's fields by number, each still encoded. A scalar is kept as the bytes of its varint, like a packed list of one. */
type Message = (Uint8Array[] | undefined)[];

function messageOf(bytes: Uint8Array): Message {
  const reader = new PbfReader(bytes);
  const fields: Message = [];
  while (reader.pos < bytes.length) {
    const key = reader.readVarint();
    const start = reader.pos;
    const isDelimited = (key & 7) === LENGTH_DELIMITED;
    if (!isDelimited) reader.skip(key);
    const value = isDelimited ? reader.readBytes() : bytes.subarray(start, reader.pos);
    if (reader.pos > bytes.length || reader.pos < start) throw new Error('a field runs past its message');
    if (key >> 3 < 64) (fields[key >> 3] ??= []).push(value);
  }
  return fields;
}

function numbersOf(field: Message[number], isZigzag = false): number[] {
  const numbers: number[] = [];
  for (const bytes of field ?? []) {
    for (const reader = new PbfReader(bytes); reader.pos < bytes.length;)
      numbers.push(isZigzag ? reader.readSVarint() : reader.readVarint(true));
  }
  return numbers;
}

function runningSums(field: Message[number]): number[] {
  let sum = 0;
  return numbersOf(field, true).map((delta) => (sum += delta));
}

const textOf = (bytes: Uint8Array | undefined): string => Buffer.from(bytes ?? []).toString();

function readBlock(block: Message, data: OsmData): void {
  const strings = (messageOf(block[1]?.[0] ?? new Uint8Array())[1] ?? []).map(textOf);
  const [granularity = 100] = numbersOf(block[17]);
  const [[latitudeOffset = 0], [longitudeOffset = 0]] = [numbersOf(block[19]), numbersOf(block[20])];
  const pointOf = (longitude: number, latitude: number): Point => [
    (longitudeOffset + granularity * longitude) / 1e9,
    (latitudeOffset + granularity * latitude) / 1e9,
  ];
  const addNode = (id: number, longitude: number, latitude: number, tags: Tags): void =>
    data.addNode(id, ...pointOf(longitude, latitude), tags);
  const tagsOf = (element: Message): Tags => {
    const values = numbersOf(element[3]);
    return Object.fromEntries(
      numbersOf(element[2]).map((key, index) => [strings[key], strings[values[index]]]),
    );
  };
  for (const group of (block[2] ?? []).map(messageOf)) {
    const [nodes, denseNodes, ways, relations] = [1, 2, 3, 4].map((field) =>
      (group[field] ?? []).map(messageOf),
    );
    for (const node of nodes)
      addNode(
        numbersOf(node[1], true)[0],
        numbersOf(node[9], true)[0],
        numbersOf(node[8], true)[0],
        tagsOf(node),
      );
    for (const dense of denseNodes) {
      const [latitudes, longitudes, keysAndValues] = [
        runningSums(dense[8]),
        runningSums(dense[9]),
        numbersOf(dense[10]),
      ];
      let at = 0;
      runningSums(dense[1]).forEach((id, index) => {
        const tags: Tags = {};
        for (; keysAndValues[at]; at += 2) tags[strings[keysAndValues[at]]] = strings[keysAndValues[at + 1]];
        at++;
        addNode(id, longitudes[index], latitudes[index], tags);
      });
    }
    for (const way of ways) {
      const latitudes = runningSums(way[9]);
      const points = runningSums(way[10]).map((longitude, index) => pointOf(longitude, latitudes[index]));
      data.addWay(numbersOf(way[1])[0], points.length > 0 ? points : runningSums(way[8]), tagsOf(way));
    }
    for (const relation of relations) {
      const [roles, types] = [numbersOf(relation[8]), numbersOf(relation[10])];
      const members = runningSums(relation[9]).map((wayId, index) => ({
        wayId,
        isInner: strings[roles[index]] === 'inner',
        vertices: [],
      }));
      data.addRelation(
        numbersOf(relation[1])[0],
        members.filter((_, index) => types[index] === WAY_MEMBER),
        tagsOf(relation),
      );
    }
  }
}

function assertFeaturesRead(header: Message, fileName: string): void {
  const unread = (header[4] ?? []).map(textOf).find((feature) => !FEATURES_READ.includes(feature));
  if (unread === 'HistoricalInformation') throw historyRefused(fileName);
  if (unread !== undefined)
    throw unreadable(fileName, `requires the feature "${unread.slice(0, 100)}", which is not read.`);
}

export function isOsmPbf({ bytes }: SourceFile): boolean {
  return bytes[0] === 0 && textOf(bytes.subarray(4, 24)).includes('OSMHeader');
}

export function readOsmPbf({ name, bytes }: SourceFile): OsmData {
  const data = new OsmData(name);
  let [position, unpackedBytes] = [0, 0];
  const take = (count: number): Uint8Array => {
    if (!(count >= 0 && position + count <= bytes.length)) throw new Error('it is cut short');
    return bytes.subarray(position, (position += count));
  };
  try {
    while (position < bytes.length) {
      const header = messageOf(take(Buffer.from(take(4)).readUInt32BE()));
      const blob = messageOf(take(numbersOf(header[3])[0]));
      const [raw, deflated] = [blob[1]?.[0], blob[3]?.[0]];
      const content = raw ?? (deflated && inflateSync(deflated, { maxOutputLength: MOST_BLOCK_BYTES }));
      if (!content) throw new Error('only zlib compression is read');
      assertWithin('unpackedBytes', (unpackedBytes += content.length), name);
      if (textOf(header[1]?.[0]) === 'OSMHeader') assertFeaturesRead(messageOf(content), name);
      if (textOf(header[1]?.[0]) === 'OSMData') readBlock(messageOf(content), data);
    }
  } catch (error) {
    throw error instanceof InputError
      ? error
      : unreadable(name, `cannot be read as OSM PBF: ${(error as Error).message}.`);
  }
  return data;
}
