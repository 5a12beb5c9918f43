import { SaxesParser } from 'saxes';
import { InputError } from '../../planning/input-error.js';
import { OsmData, type Tags } from '../osm/osm-data.js';
import { unreadable, type SourceFile } from '../source.js';
import { xmlText } from './xml.js';

export function readOsmXml(file: SourceFile): OsmData {
  const data = new OsmData(file.name);
  const parser = new SaxesParser();
  let [tags, members]: [Tags, number[]] = [{}, []];
  parser.on('closetag', ({ name, attributes }) => {
    const { id, lon, lat, k, v, ref, type, role, action, visible } = attributes;
    if (name === 'tag') tags[k] = v;
    if (name === 'nd' || (name === 'member' && type === 'way' && role !== 'inner')) members.push(Number(ref));
    if (name !== 'node' && name !== 'way' && name !== 'relation') return;
    // An editor's file still holds what was deleted in it.
    if (action !== 'delete' && visible !== 'false') {
      if (name === 'node') data.addNode(Number(id), Number(lon), Number(lat), tags);
      else if (name === 'way') data.addWay(Number(id), members, tags);
      else data.addRelation(Number(id), members, tags);
    }
    [tags, members] = [{}, []];
  });
  try {
    parser.write(xmlText(file)).close();
  } catch (error) {
    throw error instanceof InputError
      ? error
      : unreadable(file.name, `is not well-formed OSM XML, at ${(error as Error).message}`);
  }
  return data;
}
