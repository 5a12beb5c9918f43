import { SaxesParser } from 'saxes';
import { InputError } from '../../planning/input-error.js';
import { historyRefused, OsmData, type Member, type Tags, type Vertex } from '../osm/osm-data.js';
import { coordinateOf, unreadable } from '../source.js';

export function readOsmXml(xml: string, fileName: string): OsmData {
  const data = new OsmData(fileName);
  const parser = new SaxesParser();
  let [tags, vertices, members]: [Tags, Vertex[], Member[]] = [{}, [], []];
  let former: { name?: string; id?: string; version?: string } = {};
  let text = '';
  parser.on('text', (content) => (text = content));
  parser.on('closetag', ({ name, attributes }) => {
    const { id, lon, lat, k, v, ref, type, role, action, visible, version } = attributes;
    if (name === 'tag') tags[k] = v;
    if (name === 'remark') data.heedRemark(text);
    if (name === 'nd') vertices.push(lon && lat ? [coordinateOf(lon), coordinateOf(lat)] : Number(ref));
    if (name === 'member' && type === 'way')
      members.push({ wayId: Number(ref), isInner: role === 'inner', vertices: vertices.splice(0) });
    if (name !== 'node' && name !== 'way' && name !== 'relation') return;
    if (name === former.name && id === former.id && version && former.version && version !== former.version)
      throw historyRefused(fileName);
    former = { name, id, version };
    // An editor's file still holds what was deleted in it.
    if (action !== 'delete' && visible !== 'false') {
      if (name === 'node') data.addNode(Number(id), coordinateOf(lon), coordinateOf(lat), tags);
      else if (name === 'way') data.addWay(Number(id), vertices, tags);
      else data.addRelation(Number(id), members, tags);
    }
    [tags, vertices, members] = [{}, [], []];
  });
  try {
    parser.write(xml).close();
  } catch (error) {
    throw error instanceof InputError
      ? error
      : unreadable(fileName, `is not well-formed OSM XML, at ${(error as Error).message}`);
  }
  return data;
}
